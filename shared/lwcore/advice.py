"""What may help against a finding. "other-method" is the method that the finding names in `instead`."""

ADVICE = {
    "background-close": ("quieter-background", "smaller-distance", "other-method"),
    "k2-high": ("smaller-distance", "other-method", "better-room"),
    "k2-predicted": ("smaller-distance", "other-method", "better-room"),
    "outer-diffuse": ("smaller-distance", "better-room"),
    "correction-not-allowed": ("other-method",),
    "instrument-class": ("other-method",),
    "source-too-large": ("other-method",),
    "source-not-large": ("other-method",),
    "room-not-free": ("other-method", "better-room"),
    "point-unjudged": ("quieter-background",),
}
