"""The models that come with the package."""

DEFAULT_MODEL = "alphabet-base"
DEFAULT_LINE_MODEL = "line-base"
RELEASED = {
    "line-base": "words and lines of Hindi, Marathi, Nepali and Sanskrit: the default of `read`",
    "alphabet-base": "all 60 characters, for strangers' handwriting: the default of `predict`",
    "dhcd-base": "DHCD's 46 characters, as accurate as we can make it",
    "dhcd-nano": "DHCD's 46 characters, as small and fast as we can make it",
}
