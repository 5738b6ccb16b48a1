"""The models that come with the package."""

DEFAULT_MODEL = "alphabet-base"
DEFAULT_LINE_MODEL = "line-base"
RELEASED = {
    "alphabet-base": "all 60 characters, for strangers' handwriting: the default",
    "dhcd-base": "DHCD's 46 characters, as accurate as we can make it",
    "dhcd-nano": "DHCD's 46 characters, as small and fast as we can make it",
}
