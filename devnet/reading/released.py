"""The models that come with the package."""

DEFAULT_MODEL = "alphabet-base"
DEFAULT_LINE_MODEL = "text-base"
RELEASED = {
    "text-base": "handwriting and print in Hindi, Marathi, Nepali, Sanskrit and English: the default of `read`",
    "line-base": "handwritten Devanagari words and lines, at a third of the size",
    "alphabet-base": "all 60 characters, for strangers' handwriting: the default of `predict`",
    "dhcd-large": "DHCD's 46 characters, with the fewest errors on DHCD itself",
    "dhcd-base": "DHCD's 46 characters: smaller than dhcd-large, and better on most other writers",
    "dhcd-nano": "DHCD's 46 characters, as small and fast as we can make it",
}
