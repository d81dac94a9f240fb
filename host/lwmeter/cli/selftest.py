from typing import Annotated, Any

import typer

from lwmeter.cli.options.cable import Port, say
from lwmeter.cli.views.terminal import print_json

_JOBS = ("none: too little heap", "in octaves only", "in octaves and third-octaves")
_BUTTONS = ("up", "ok", "down")


def command(
    port: Port = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
) -> None:
    """Try the meter's parts.

    These are its microphone, display, buttons, sample rate, processor load, memory and flash.
    """
    from lwmeter.link.selftesting import advice, self_test

    prompt = "Testing for 5 s. The display should show a frame. Press each of the three buttons now."
    results = self_test(port, lambda: say(prompt, stderr=True))
    if as_json:
        print_json(results)
    else:
        python = "" if results["board"] == "virtual" else f"MicroPython {results['micropython']}, "
        say(f"lwmeter {results['firmware']}, {python}{results['chip']}")
        for name, value in _rows(results).items():
            say(f"  {name:<16}{value}")
        for line in advice(results):
            say(f"problem: {line}")
        if not results["problems"]:
            say("No problem found.")
        if untried := [name.upper() for name in _BUTTONS if results["buttons"][name] == "untested"]:
            say(f"No press of {', '.join(untried)} was seen. If you did press, check the button's two wires.")
    if results["problems"]:
        raise typer.Exit(1)


def _rows(results: dict[str, Any]) -> dict[str, str]:
    def shown(key: str, form: str, missing: str = "not measured") -> str:
        return missing if results.get(key) is None else form.format(results[key], **results)

    buttons = results["buttons"]
    return {
        "Microphone": results["microphone"].replace("-", " "),
        "Level": shown("level", "{:.1f} dBA, by the microphone's nominal sensitivity"),
        "Display": "answers" if results["display"] else "does not answer",
        "Buttons": ", ".join(f"{name.upper()} {buttons[name]}" for name in _BUTTONS),
        "Sample rate": shown("rate", "{} Hz"),
        "Processor load": shown("load", "{:.0%} in third-octaves"),
        "Filters alone": shown("filter_load", "{:.0%}"),
        "Longest stall": shown("stall_ms", "{} ms, of the {buffer_ms} ms that the buffers cover"),
        "Lost samples": str(results["lost"]),
        "Free flash": f"{results['free_flash'] // 1024} KiB",
        "Free heap": f"{results['free_heap'] // 1024} KiB"
        + shown("heap", ", with the rest filled as by a job", ""),
        "Jobs": _JOBS[len(results["jobs"])] if "jobs" in results else "not known",
        "Battery": shown("battery", "{:.2f} V", "no divider (pins.battery)"),
    }
