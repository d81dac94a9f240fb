"""The filter kernels in Thumb assembler, for the RP2040."""

# Written by tools/generate/filters.py from tools/dsp/kernels.s. Read and change that, not this.
# mypy: ignore-errors
# ruff: noqa: ANN001, ANN201, F821

import micropython


@micropython.asm_thumb
def unpack(r0, r1, r2, r3):
    lsl(r0, r0, 2)  # lsls record, record, #2
    add(r0, r0, r3)  # adds record, record, r3
    lsl(r1, r1, 2)  # lsls target, target, #2
    add(r1, r1, r3)  # adds target, target, r3
    ldr(r4, [r0, 0])  # ldr count, [record, #0]
    mov(r6, 1)  # movs low, #1
    lsl(r6, r6, 23)  # lsls low, low, #23
    neg(r7, r6)  # negs high, low
    label(next)
    data(2, 0xCA20)  # ldm word!, {x}
    asr(r5, r5, 8)  # asrs x, x, #8
    cmp(r5, r6)  # cmp x, low
    bge(not_lower)  # bge not_lower
    mov(r6, r5)  # mov low, x
    label(not_lower)
    cmp(r5, r7)  # cmp x, high
    ble(not_higher)  # ble not_higher
    mov(r7, r5)  # mov high, x
    label(not_higher)
    lsl(r5, r5, 4)  # lsls x, x, #4
    data(2, 0xC120)  # stm target!, {x}
    sub(r4, 1)  # subs count, #1
    bne(next)  # bne next
    str(r6, [r0, 4])  # str low, [record, #4]
    str(r7, [r0, 8])  # str high, [record, #8]
    mov(r0, 0)  # movs r0, #0


@micropython.asm_thumb
def fir(r0, r1, r2):
    mov(r4, r8)  # mov r4, r8
    mov(r5, r9)  # mov r5, r9
    mov(r6, r10)  # mov r6, r10
    mov(r7, r11)  # mov r7, r11
    push({r4, r5, r6, r7})  # push {r4, r5, r6, r7}
    mov(r3, r2)  # mov r3, r2
    lsl(r0, r0, 2)  # lsls r0, r0, #2
    add(r0, r0, r3)  # adds r0, r0, r3
    label(each)
    push({r1, r3})  # push {r1, r3}
    data(2, 0xC806)  # ldm r0!, {r1, r2}
    lsl(r1, r1, 2)  # lsls r1, r1, #2
    add(r1, r1, r3)  # adds r1, r1, r3
    lsl(r2, r2, 2)  # lsls r2, r2, #2
    add(r2, r2, r3)  # adds r2, r2, r3
    ldr(r3, [r0, 0])  # ldr count, [record, #0]
    ldr(r4, [r0, 4])  # ldr shift, [record, #4]
    ldr(r7, [r0, 12])  # ldr s0, [record, #12]
    ldr(r6, [r0, 20])  # ldr t, [record, #20]
    mov(r8, r6)  # mov s1, t
    ldr(r6, [r0, 28])  # ldr t, [record, #28]
    mov(r9, r6)  # mov s2, t
    ldr(r6, [r0, 36])  # ldr t, [record, #36]
    mov(r10, r6)  # mov s3, t
    ldr(r6, [r0, 44])  # ldr t, [record, #44]
    mov(r11, r6)  # mov s4, t
    ldr(r6, [r0, 52])  # ldr t, [record, #52]
    mov(r12, r6)  # mov s5, t
    ldr(r6, [r0, 60])  # ldr t, [record, #60]
    mov(r14, r6)  # mov s6, t
    label(next)
    data(2, 0xC920)  # ldm source!, {x}
    asr(r5, r5, 6)  # asrs x, x, #6
    ldr(r6, [r0, 8])  # ldr t, [record, #8]
    mul(r6, r5)  # muls t, x
    add(r6, r6, r7)  # adds t, t, s0
    asr(r6, r4)  # asrs t, shift
    data(2, 0xC240)  # stm target!, {t}
    ldr(r7, [r0, 16])  # ldr s0, [record, #16]
    mul(r7, r5)  # muls s0, x
    data(2, 0x4447)  # add s0, s1
    ldr(r6, [r0, 24])  # ldr t, [record, #24]
    mul(r6, r5)  # muls t, x
    data(2, 0x444E)  # add t, s2
    mov(r8, r6)  # mov s1, t
    ldr(r6, [r0, 32])  # ldr t, [record, #32]
    mul(r6, r5)  # muls t, x
    data(2, 0x4456)  # add t, s3
    mov(r9, r6)  # mov s2, t
    ldr(r6, [r0, 40])  # ldr t, [record, #40]
    mul(r6, r5)  # muls t, x
    data(2, 0x445E)  # add t, s4
    mov(r10, r6)  # mov s3, t
    ldr(r6, [r0, 48])  # ldr t, [record, #48]
    mul(r6, r5)  # muls t, x
    data(2, 0x4466)  # add t, s5
    mov(r11, r6)  # mov s4, t
    ldr(r6, [r0, 56])  # ldr t, [record, #56]
    mul(r6, r5)  # muls t, x
    data(2, 0x4476)  # add t, s6
    mov(r12, r6)  # mov s5, t
    ldr(r6, [r0, 64])  # ldr t, [record, #64]
    mul(r6, r5)  # muls t, x
    mov(r14, r6)  # mov s6, t
    sub(r3, 1)  # subs count, #1
    bne(next)  # bne next
    str(r7, [r0, 12])  # str s0, [record, #12]
    mov(r6, r8)  # mov t, s1
    str(r6, [r0, 20])  # str t, [record, #20]
    mov(r6, r9)  # mov t, s2
    str(r6, [r0, 28])  # str t, [record, #28]
    mov(r6, r10)  # mov t, s3
    str(r6, [r0, 36])  # str t, [record, #36]
    mov(r6, r11)  # mov t, s4
    str(r6, [r0, 44])  # str t, [record, #44]
    mov(r6, r12)  # mov t, s5
    str(r6, [r0, 52])  # str t, [record, #52]
    mov(r6, r14)  # mov t, s6
    str(r6, [r0, 60])  # str t, [record, #60]
    add(r0, 72)  # adds r0, #72
    pop({r1, r3})  # pop {r1, r3}
    sub(r1, 1)  # subs r1, #1
    bne(each)  # bne each
    pop({r4, r5, r6, r7})  # pop {r4, r5, r6, r7}
    mov(r8, r4)  # mov r8, r4
    mov(r9, r5)  # mov r9, r5
    mov(r10, r6)  # mov r10, r6
    mov(r11, r7)  # mov r11, r7
    mov(r0, 0)  # movs r0, #0


@micropython.asm_thumb
def weigh(r0, r1, r2):
    mov(r4, r8)  # mov r4, r8
    mov(r5, r9)  # mov r5, r9
    mov(r6, r10)  # mov r6, r10
    mov(r7, r11)  # mov r7, r11
    push({r4, r5, r6, r7})  # push {r4, r5, r6, r7}
    mov(r3, r2)  # mov r3, r2
    lsl(r0, r0, 2)  # lsls r0, r0, #2
    add(r0, r0, r3)  # adds r0, r0, r3
    label(each)
    push({r1, r3})  # push {r1, r3}
    data(2, 0xC806)  # ldm r0!, {r1, r2}
    lsl(r1, r1, 2)  # lsls r1, r1, #2
    add(r1, r1, r3)  # adds r1, r1, r3
    lsl(r2, r2, 2)  # lsls r2, r2, #2
    add(r2, r2, r3)  # adds r2, r2, r3
    ldr(r6, [r0, 40])  # ldr t, [record, #40]
    mov(r12, r6)  # mov residue, t
    ldr(r6, [r0, 44])  # ldr t, [record, #44]
    mov(r11, r6)  # mov peak, t
    ldr(r3, [r0, 0])  # ldr runs, [record, #0]
    label(run)
    push({r2, r3})  # push {sums, runs}
    ldr(r2, [r0, 20])  # ldr lift, [record, #20]
    ldr(r3, [r0, 36])  # ldr mean, [record, #36]
    ldr(r6, [r0, 4])  # ldr t, [record, #4]
    lsl(r6, r6, 2)  # lsls t, t, #2
    add(r6, r6, r1)  # adds t, t, sample
    mov(r14, r6)  # mov end, t
    mov(r6, 0)  # movs t, #0
    mov(r8, r6)  # mov highs, t
    mov(r9, r6)  # mov crosses, t
    mov(r10, r6)  # mov lows, t
    label(next)
    ldr(r4, [r1, 0])  # ldr x, [sample, #0]
    add(r5, r4, r2)  # adds y, x, lift
    ldr(r6, [r0, 8])  # ldr t, [record, #8]
    data(2, 0xB2E7)  # uxtb u, x
    mul(r7, r6)  # muls u, t
    lsr(r7, r7, 8)  # lsrs u, u, #8
    asr(r4, r4, 8)  # asrs x, x, #8
    mul(r4, r6)  # muls x, t
    add(r4, r4, r7)  # adds x, x, u
    asr(r6, r5, 8)  # asrs t, y, #8
    ldr(r7, [r0, 12])  # ldr u, [record, #12]
    mul(r6, r7)  # muls t, u
    sub(r4, r4, r6)  # subs x, x, t
    ldr(r7, [r0, 16])  # ldr u, [record, #16]
    asr(r4, r7)  # asrs x, u
    add(r2, r2, r4)  # adds lift, lift, x
    sub(r5, r5, r3)  # subs y, y, mean
    data(2, 0xC120)  # stm sample!, {y}
    asr(r5, r5, 7)  # asrs y, y, #7
    ldr(r4, [r0, 24])  # ldr x, [record, #24]
    mul(r4, r5)  # muls x, y
    data(2, 0x4464)  # add x, residue
    ldr(r7, [r0, 32])  # ldr u, [record, #32]
    and_(r7, r4)  # ands u, x
    mov(r12, r7)  # mov residue, u
    ldr(r7, [r0, 28])  # ldr u, [record, #28]
    asr(r4, r7)  # asrs x, u
    add(r3, r3, r4)  # adds mean, mean, x
    asr(r4, r5, 31)  # asrs x, y, #31
    eor(r4, r5)  # eors x, y
    data(2, 0x455C)  # cmp x, peak
    ble(lower)  # ble lower
    mov(r11, r4)  # mov peak, x
    label(lower)
    asr(r4, r5, 11)  # asrs x, y, #11
    mov(r6, r4)  # mov t, x
    mul(r6, r5)  # muls t, y
    mul(r4, r4)  # muls x, x
    mul(r5, r5)  # muls y, y
    data(2, 0x44A0)  # add highs, x
    data(2, 0x44B1)  # add crosses, t
    data(2, 0x44AA)  # add lows, y
    data(2, 0x4571)  # cmp sample, end
    bne(next)  # bne next
    str(r2, [r0, 20])  # str lift, [record, #20]
    str(r3, [r0, 36])  # str mean, [record, #36]
    pop({r2, r3})  # pop {sums, runs}
    mov(r4, r8)  # mov x, highs
    mov(r5, r9)  # mov y, crosses
    mov(r6, r10)  # mov t, lows
    lsl(r7, r4, 11)  # lsls u, x, #11
    sub(r5, r5, r7)  # subs y, y, u
    add(r7, r7, r5)  # adds u, u, y
    add(r7, r7, r5)  # adds u, u, y
    lsl(r7, r7, 11)  # lsls u, u, #11
    sub(r6, r6, r7)  # subs t, t, u
    data(2, 0xC270)  # stm sums!, {x, y, t}
    sub(r3, 1)  # subs runs, #1
    bne(run)  # bne run
    mov(r6, r12)  # mov t, residue
    str(r6, [r0, 40])  # str t, [record, #40]
    mov(r6, r11)  # mov t, peak
    str(r6, [r0, 44])  # str t, [record, #44]
    add(r0, 48)  # adds r0, #48
    pop({r1, r3})  # pop {r1, r3}
    sub(r1, 1)  # subs r1, #1
    bne(each)  # bne each
    pop({r4, r5, r6, r7})  # pop {r4, r5, r6, r7}
    mov(r8, r4)  # mov r8, r4
    mov(r9, r5)  # mov r9, r5
    mov(r10, r6)  # mov r10, r6
    mov(r11, r7)  # mov r11, r7
    mov(r0, 0)  # movs r0, #0


@micropython.asm_thumb
def band(r0, r1, r2):
    mov(r4, r8)  # mov r4, r8
    mov(r5, r9)  # mov r5, r9
    mov(r6, r10)  # mov r6, r10
    mov(r7, r11)  # mov r7, r11
    push({r4, r5, r6, r7})  # push {r4, r5, r6, r7}
    mov(r3, r2)  # mov r3, r2
    lsl(r0, r0, 2)  # lsls r0, r0, #2
    add(r0, r0, r3)  # adds r0, r0, r3
    label(each)
    push({r1, r3})  # push {r1, r3}
    data(2, 0xC806)  # ldm r0!, {r1, r2}
    lsl(r1, r1, 2)  # lsls r1, r1, #2
    add(r1, r1, r3)  # adds r1, r1, r3
    lsl(r2, r2, 2)  # lsls r2, r2, #2
    add(r2, r2, r3)  # adds r2, r2, r3
    mov(r11, r2)  # mov sums, r2
    data(2, 0xC804)  # ldm record!, {y}
    ldr(r3, [r0, 60])  # ldr gain, [record, #60]
    mov(r14, r3)  # mov dither, gain
    lsl(r2, r2, 2)  # lsls y, y, #2
    add(r2, r2, r1)  # adds y, y, sample
    mov(r12, r2)  # mov end, y
    mov(r2, 0)  # movs y, #0
    mov(r8, r2)  # mov highs, y
    mov(r9, r2)  # mov crosses, y
    mov(r10, r2)  # mov lows, y
    label(next)
    mov(r2, r14)  # mov y, dither
    add(r2, 197)  # adds y, #197
    lsl(r2, r2, 23)  # lsls y, y, #23
    lsr(r2, r2, 23)  # lsrs y, y, #23
    mov(r14, r2)  # mov dither, y
    data(2, 0xC904)  # ldm sample!, {y}
    asr(r2, r2, 5)  # asrs y, y, #5
    data(2, 0xC8F8)  # ldm record!, {gain, tune, damp, near, far}
    mul(r3, r2)  # muls gain, y
    add(r6, r6, r3)  # adds near, near, gain
    mov(r2, r14)  # mov y, dither
    add(r2, r2, r6)  # adds y, y, near
    asr(r2, r2, 9)  # asrs y, y, #9
    mul(r4, r2)  # muls tune, y
    add(r4, r4, r7)  # adds tune, tune, far
    add(r4, r4, r6)  # adds tune, tune, near
    mul(r5, r2)  # muls damp, y
    sub(r5, r5, r6)  # subs damp, damp, near
    sub(r5, r5, r3)  # subs damp, damp, gain
    sub(r0, 8)  # subs record, #8
    data(2, 0xC030)  # stm record!, {tune, damp}
    data(2, 0xC8F8)  # ldm record!, {gain, tune, damp, near, far}
    mul(r3, r2)  # muls gain, y
    add(r6, r6, r3)  # adds near, near, gain
    mov(r2, r14)  # mov y, dither
    add(r2, r2, r6)  # adds y, y, near
    asr(r2, r2, 9)  # asrs y, y, #9
    mul(r4, r2)  # muls tune, y
    add(r4, r4, r7)  # adds tune, tune, far
    add(r4, r4, r6)  # adds tune, tune, near
    mul(r5, r2)  # muls damp, y
    sub(r5, r5, r6)  # subs damp, damp, near
    sub(r5, r5, r3)  # subs damp, damp, gain
    sub(r0, 8)  # subs record, #8
    data(2, 0xC030)  # stm record!, {tune, damp}
    data(2, 0xC8F8)  # ldm record!, {gain, tune, damp, near, far}
    mul(r3, r2)  # muls gain, y
    add(r6, r6, r3)  # adds near, near, gain
    mov(r2, r14)  # mov y, dither
    add(r2, r2, r6)  # adds y, y, near
    asr(r2, r2, 9)  # asrs y, y, #9
    mul(r4, r2)  # muls tune, y
    add(r4, r4, r7)  # adds tune, tune, far
    add(r4, r4, r6)  # adds tune, tune, near
    mul(r5, r2)  # muls damp, y
    sub(r5, r5, r6)  # subs damp, damp, near
    sub(r5, r5, r3)  # subs damp, damp, gain
    sub(r0, 8)  # subs record, #8
    data(2, 0xC030)  # stm record!, {tune, damp}
    sub(r0, 60)  # subs record, #60
    asr(r6, r2, 11)  # asrs near, y, #11
    mov(r7, r6)  # mov far, near
    mul(r7, r2)  # muls far, y
    mul(r6, r6)  # muls near, near
    mul(r2, r2)  # muls y, y
    data(2, 0x44B0)  # add highs, near
    data(2, 0x44B9)  # add crosses, far
    data(2, 0x4492)  # add lows, y
    data(2, 0x4561)  # cmp sample, end
    bne(next)  # bne next
    mov(r2, r14)  # mov y, dither
    str(r2, [r0, 60])  # str y, [record, #60]
    mov(r1, r11)  # mov r1, sums
    mov(r2, r8)  # mov r2, highs
    mov(r3, r9)  # mov r3, crosses
    mov(r4, r10)  # mov r4, lows
    lsl(r5, r2, 11)  # lsls r5, r2, #11
    sub(r3, r3, r5)  # subs r3, r3, r5
    add(r5, r5, r3)  # adds r5, r5, r3
    add(r5, r5, r3)  # adds r5, r5, r3
    lsl(r5, r5, 11)  # lsls r5, r5, #11
    sub(r4, r4, r5)  # subs r4, r4, r5
    data(2, 0xC11C)  # stm r1!, {r2, r3, r4}
    add(r0, 64)  # adds r0, #64
    pop({r1, r3})  # pop {r1, r3}
    sub(r1, 1)  # subs r1, #1
    bne(each)  # bne each
    pop({r4, r5, r6, r7})  # pop {r4, r5, r6, r7}
    mov(r8, r4)  # mov r8, r4
    mov(r9, r5)  # mov r9, r5
    mov(r10, r6)  # mov r10, r6
    mov(r11, r7)  # mov r11, r7
    mov(r0, 0)  # movs r0, #0


@micropython.asm_thumb
def halve(r0, r1, r2):
    mov(r4, r8)  # mov r4, r8
    mov(r5, r9)  # mov r5, r9
    mov(r6, r10)  # mov r6, r10
    mov(r7, r11)  # mov r7, r11
    push({r4, r5, r6, r7})  # push {r4, r5, r6, r7}
    mov(r3, r2)  # mov r3, r2
    lsl(r0, r0, 2)  # lsls r0, r0, #2
    add(r0, r0, r3)  # adds r0, r0, r3
    label(each)
    push({r1, r3})  # push {r1, r3}
    data(2, 0xC806)  # ldm r0!, {r1, r2}
    lsl(r1, r1, 2)  # lsls r1, r1, #2
    add(r1, r1, r3)  # adds r1, r1, r3
    lsl(r2, r2, 2)  # lsls r2, r2, #2
    add(r2, r2, r3)  # adds r2, r2, r3
    ldr(r4, [r0, 0])  # ldr t, [record, #0]
    lsl(r4, r4, 2)  # lsls t, t, #2
    add(r4, r4, r2)  # adds t, t, target
    mov(r10, r4)  # mov end, t
    ldr(r4, [r0, 4])  # ldr t, [record, #4]
    mov(r8, r4)  # mov even_in, t
    ldr(r4, [r0, 12])  # ldr t, [record, #12]
    mov(r9, r4)  # mov odd_in, t
    ldr(r6, [r0, 16])  # ldr odd_mid, [record, #16]
    ldr(r7, [r0, 20])  # ldr odd_out, [record, #20]
    label(next)
    ldr(r3, [r1, 4])  # ldr x, [pair, #4]
    sub(r4, r3, r6)  # subs t, x, odd_mid
    asr(r4, r4, 8)  # asrs t, t, #8
    mov(r5, 19)  # movs u, #19
    mul(r4, r5)  # muls t, u
    data(2, 0x444C)  # add t, odd_in
    mov(r9, r3)  # mov odd_in, x
    sub(r3, r4, r7)  # subs x, t, odd_out
    asr(r7, r3, 7)  # asrs odd_out, x, #7
    mov(r5, 39)  # movs u, #39
    mul(r7, r5)  # muls odd_out, u
    sub(r3, r3, r7)  # subs x, x, odd_out
    add(r7, r3, r6)  # adds odd_out, x, odd_mid
    mov(r6, r4)  # mov odd_mid, t
    ldr(r3, [r1, 0])  # ldr x, [pair, #0]
    ldr(r4, [r0, 8])  # ldr t, [record, #8]
    sub(r4, r3, r4)  # subs t, x, t
    asr(r4, r4, 6)  # asrs t, t, #6
    mov(r5, 19)  # movs u, #19
    mul(r4, r5)  # muls t, u
    data(2, 0x4444)  # add t, even_in
    mov(r8, r3)  # mov even_in, x
    str(r4, [r0, 8])  # str t, [record, #8]
    asr(r4, r4, 1)  # asrs t, t, #1
    asr(r3, r7, 1)  # asrs x, odd_out, #1
    add(r4, r4, r3)  # adds t, t, x
    data(2, 0xC210)  # stm target!, {t}
    add(r1, 8)  # adds pair, #8
    data(2, 0x4552)  # cmp target, end
    bne(next)  # bne next
    mov(r4, r8)  # mov t, even_in
    str(r4, [r0, 4])  # str t, [record, #4]
    mov(r4, r9)  # mov t, odd_in
    str(r4, [r0, 12])  # str t, [record, #12]
    str(r6, [r0, 16])  # str odd_mid, [record, #16]
    str(r7, [r0, 20])  # str odd_out, [record, #20]
    add(r0, 24)  # adds r0, #24
    pop({r1, r3})  # pop {r1, r3}
    sub(r1, 1)  # subs r1, #1
    bne(each)  # bne each
    pop({r4, r5, r6, r7})  # pop {r4, r5, r6, r7}
    mov(r8, r4)  # mov r8, r4
    mov(r9, r5)  # mov r9, r5
    mov(r10, r6)  # mov r10, r6
    mov(r11, r7)  # mov r11, r7
    mov(r0, 0)  # movs r0, #0
