import pytest

from devnet.reading.forms.patterns import Amount, Choices, Date, Digits, InOneSet


def value(pattern, text):
    """None unless the search could write the text, symbol by symbol, and end there."""
    state = pattern.start
    for symbol in text:
        if not pattern.allows(symbol) or (state := pattern.step(state, symbol)) is None:
            return None
    return pattern.value_of(state) if pattern.accepts(state) else None


@pytest.mark.parametrize(
    ("pattern", "cases"),
    [
        (Digits(4), {"०१२३": "0123", "01-23": "0123", "123": None, "12345": None, "12क4": None}),
        (Digits(None), {"7": "7", "+9155501": "9155501", "-": None}),
        (
            Amount(),
            {
                "₹1,25,000": "125000",
                "रु.५००/-": "500",
                "Rs.12.50": "12.50",
                "1,250.00": "1250",
                "1,25": None,
                "05": None,
            },
        ),
        (
            Date("dmy", None),
            {"3/11/2023": "2023-11-03", "२९०२२०२४": "2024-02-29", "29/02/2023": None, "1/13/2020": None},
        ),
        (Date("dmy", None), {"32-03-2080": "2080-03-32", "1.1.05": "2005-01-01", "1/1-2020": None}),
        (Date("ymd", "gregorian"), {"2080/03/32": None, "2023-1-9": "2023-01-09", "20231109": "2023-11-09"}),
        (Choices(("राम पुर", "Delhi", "रामपुरा")), {"रामपुर": "राम पुर", "DELHI.": "Delhi", "राम": None, "रामपुरी": None}),
    ],
)
def test_what_fits_a_type_and_its_value(pattern, cases):
    assert {text: value(pattern, text) for text in cases} == cases


def test_a_short_year_of_the_last_century_is_a_guess():
    assert Date("dmy", None).is_guess("1/1/79") and not Date("dmy", "bikram-sambat").is_guess("1/1/79")


def test_a_number_is_of_one_set_of_digits():
    pattern = InOneSet(Digits(4), "0123456789")
    assert [pattern.allows(symbol) for symbol in "2२-"] == [True, False, True]
