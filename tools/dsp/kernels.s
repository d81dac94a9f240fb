@ The filter kernels for the RP2040's Cortex-M0+. model.py defines what each computes, and its record.
@ thumb.py turns this into firmware/meter/dsp/thumb.py, since MicroPython's assembler cannot name registers.
@
@ A kernel is entered with its arguments in r0 and up, the last being the chain's memory. MicroPython saves
@ r4 to r7 and lr. Only mov, add and cmp can reach r8 and above. An instruction takes one cycle; a load, a
@ store or a branch taken two; ldm and stm one, and one more for each word.

.macro address register
    lsls \register, \register, #2
    adds \register, \register, r3
.endm

@ Starts the loop over the records. Each turn has the source in r1, the target in r2 and the rest at r0.
.macro enter
    mov r4, r8
    mov r5, r9
    mov r6, r10
    mov r7, r11
    push {r4, r5, r6, r7}
    mov r3, r2
    address r0
each:
    push {r1, r3}
    ldm r0!, {r1, r2}
    address r1
    address r2
.endm

.macro leave bytes
    adds r0, #\bytes
    pop {r1, r3}
    subs r1, #1
    bne each
    pop {r4, r5, r6, r7}
    mov r8, r4
    mov r9, r5
    mov r10, r6
    mov r11, r7
    movs r0, #0
.endm

.macro load_high register, offset, via
    ldr \via, [record, #\offset]
    mov \register, \via
.endm

.macro store_high register, offset, via
    mov \via, \register
    str \via, [record, #\offset]
.endm

@ The sum of squares, in three parts that cannot overflow: y = 2048 high + low. The loop sums high y and y y,
@ which wrap. `store_sums` takes from them what the higher parts put in, and is left with the true parts.
.macro clear_sums via
    movs \via, #0
    mov highs, \via
    mov crosses, \via
    mov lows, \via
.endm

.macro add_square y, high, cross
    asrs \high, \y, #11
    mov \cross, \high
    muls \cross, \y
    muls \high, \high
    muls \y, \y
    add highs, \high
    add crosses, \cross
    add lows, \y
.endm

.macro store_sums sums, first, second, third, via
    mov \first, highs
    mov \second, crosses
    mov \third, lows
    lsls \via, \first, #11
    subs \second, \second, \via
    adds \via, \via, \second
    adds \via, \via, \second
    lsls \via, \via, #11
    subs \third, \third, \via
    stm \sums!, {\first, \second, \third}
.endm


.kernel unpack 4
record  .req r0
target  .req r1
word    .req r2         @ the block's own address, not an offset
count   .req r4
x       .req r5
low     .req r6
high    .req r7
    address record
    address target
    ldr count, [record, #0]
    movs low, #1
    lsls low, low, #23
    negs high, low
next:
    ldm word!, {x}
    asrs x, x, #8
    cmp x, low
    bge not_lower
    mov low, x
not_lower:
    cmp x, high
    ble not_higher
    mov high, x
not_higher:
    lsls x, x, #4
    stm target!, {x}
    subs count, #1
    bne next
    str low, [record, #4]
    str high, [record, #8]
    movs r0, #0


@ One tap of the transposed form: state = tap x + later state.
.macro tap offset, state, later
    ldr t, [record, #\offset]
    muls t, x
    add t, \later
    mov \state, t
.endm

.kernel fir 3
record  .req r0
source  .req r1
target  .req r2
count   .req r3
shift   .req r4
x       .req r5
t       .req r6
s0      .req r7
s1      .req r8
s2      .req r9
s3      .req r10
s4      .req r11
s5      .req r12
s6      .req lr
    enter
    ldr count, [record, #0]
    ldr shift, [record, #4]
    ldr s0, [record, #12]
    load_high s1, 20, t
    load_high s2, 28, t
    load_high s3, 36, t
    load_high s4, 44, t
    load_high s5, 52, t
    load_high s6, 60, t
next:
    ldm source!, {x}
    asrs x, x, #6
    ldr t, [record, #8]
    muls t, x
    adds t, t, s0
    asrs t, shift
    stm target!, {t}
    ldr s0, [record, #16]
    muls s0, x
    add s0, s1
    tap 24, s1, s2
    tap 32, s2, s3
    tap 40, s3, s4
    tap 48, s4, s5
    tap 56, s5, s6
    ldr t, [record, #64]
    muls t, x
    mov s6, t
    subs count, #1
    bne next
    str s0, [record, #12]
    store_high s1, 20, t
    store_high s2, 28, t
    store_high s3, 36, t
    store_high s4, 44, t
    store_high s5, 52, t
    store_high s6, 60, t
    leave 72


.kernel weigh 3
record  .req r0
sample  .req r1
sums    .req r2         @ between runs, as is `runs`; they wait on the stack during one
runs    .req r3
lift    .req r2
mean    .req r3
x       .req r4
y       .req r5
t       .req r6
u       .req r7
highs   .req r8
crosses .req r9
lows    .req r10
peak    .req r11
residue .req r12
end     .req lr
    enter
    load_high residue, 40, t
    load_high peak, 44, t
    ldr runs, [record, #0]
run:
    push {sums, runs}
    ldr lift, [record, #20]
    ldr mean, [record, #36]
    ldr t, [record, #4]
    lsls t, t, #2
    adds t, t, sample
    mov end, t
    clear_sums t
next:
    ldr x, [sample, #0]         @ the shelf
    adds y, x, lift
    ldr t, [record, #8]         @ zero
    uxtb u, x
    muls u, t
    lsrs u, u, #8
    asrs x, x, #8
    muls x, t
    adds x, x, u
    asrs t, y, #8
    ldr u, [record, #12]        @ pole1
    muls t, u
    subs x, x, t
    ldr u, [record, #16]        @ shift1
    asrs x, u
    adds lift, lift, x
    subs y, y, mean             @ the high-pass
    stm sample!, {y}
    asrs y, y, #7
    ldr x, [record, #24]        @ pole2
    muls x, y
    add x, residue
    ldr u, [record, #32]        @ mask
    ands u, x
    mov residue, u
    ldr u, [record, #28]        @ shift2
    asrs x, u
    adds mean, mean, x
    asrs x, y, #31              @ the peak
    eors x, y
    cmp x, peak
    ble lower
    mov peak, x
lower:
    add_square y, x, t
    cmp sample, end
    bne next
    str lift, [record, #20]
    str mean, [record, #36]
    pop {sums, runs}
    store_sums sums, x, y, t, u
    subs runs, #1
    bne run
    store_high residue, 40, t
    store_high peak, 44, t
    leave 48


@ One resonator, in 21 cycles. Each register that brings a coefficient leaves with its product.
.macro section
    ldm record!, {gain, tune, damp, near, far}
    muls gain, y
    adds near, near, gain
    mov y, dither
    adds y, y, near
    asrs y, y, #9
    muls tune, y
    adds tune, tune, far
    adds tune, tune, near       @ the next `near`
    muls damp, y
    subs damp, damp, near
    subs damp, damp, gain       @ the next `far`
    subs record, #8
    stm record!, {tune, damp}
.endm

.kernel band 3
record  .req r0
sample  .req r1
y       .req r2
gain    .req r3
tune    .req r4
damp    .req r5
near    .req r6
far     .req r7
highs   .req r8
crosses .req r9
lows    .req r10
sums    .req r11
end     .req r12
dither  .req lr
    enter
    mov sums, r2
    ldm record!, {y}            @ the count, which leaves `record` at the first section
    load_high dither, 60, gain
    lsls y, y, #2
    adds y, y, sample
    mov end, y
    clear_sums y
next:
    mov y, dither
    adds y, #197
    lsls y, y, #23
    lsrs y, y, #23
    mov dither, y
    ldm sample!, {y}
    asrs y, y, #5
    section
    section
    section
    subs record, #60
    add_square y, near, far
    cmp sample, end
    bne next
    store_high dither, 60, y
    mov r1, sums
    store_sums r1, r2, r3, r4, r5
    leave 64


.kernel halve 3
record   .req r0
pair     .req r1
target   .req r2
x        .req r3
t        .req r4
u        .req r5
odd_mid  .req r6
odd_out  .req r7
even_in  .req r8
odd_in   .req r9
end      .req r10
    enter
    ldr t, [record, #0]
    lsls t, t, #2
    adds t, t, target
    mov end, t
    load_high even_in, 4, t
    load_high odd_in, 12, t
    ldr odd_mid, [record, #16]
    ldr odd_out, [record, #20]
next:
    ldr x, [pair, #4]           @ the odd sample's first all-pass: 19/256
    subs t, x, odd_mid
    asrs t, t, #8
    movs u, #19
    muls t, u
    add t, odd_in
    mov odd_in, x
    subs x, t, odd_out          @ its second: 1 - 39/128
    asrs odd_out, x, #7
    movs u, #39
    muls odd_out, u
    subs x, x, odd_out
    adds odd_out, x, odd_mid
    mov odd_mid, t
    ldr x, [pair, #0]           @ the even sample's all-pass: 19/64
    ldr t, [record, #8]         @ even_out
    subs t, x, t
    asrs t, t, #6
    movs u, #19
    muls t, u
    add t, even_in
    mov even_in, x
    str t, [record, #8]
    asrs t, t, #1
    asrs x, odd_out, #1
    adds t, t, x
    stm target!, {t}
    adds pair, #8
    cmp target, end
    bne next
    store_high even_in, 4, t
    store_high odd_in, 12, t
    str odd_mid, [record, #16]
    str odd_out, [record, #20]
    leave 24
