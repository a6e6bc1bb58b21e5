"""What a title, a comment or the name of a sheet may be saying about the units and the scale of a table."""

import re
from itertools import pairwise

from jointcalc.files.headings import FORCES, LENGTHS

_PLAIN_WORDS = {"in", "In", "IN", "m", "M", "n", "Dan", "PA", "NM", "nm"}

# Pieces of the patterns below
_QUANTITY = r"(?:load|force|moment|torque|value|unit)s?|stress(?:es)?"
_FORCE = "|".join(sorted(FORCES, key=len, reverse=True))
_ARM = r"(?:mm|cm|m|in|ft)"
_MASS = r"kgs?|kilos?|kilogram(?:me)?s?|kiloponds?|kp|tonnes?|tons?|tonf|tf|(?-i:t)(?![-=]\w| =)"
_UNIT = rf"(?:{_FORCE}|{_MASS}|MN){_ARM}?|{_ARM}(?:lbf?|kips?)|[kmg]pa|[kp]si"

# A unit in a name such as LoadsKN. After a quantity it may be any; elsewhere it must be unlike part of a word or an id.
_WORD_ENDS = r"(?=[A-Z][a-z]|[^A-Za-z]|$)"
_AFTER_QUANTITY = re.compile(rf"(?i:({_QUANTITY})(in)?({_UNIT})){_WORD_ENDS}")
_DISTINCTIVE = (
    rf"(?i:(?:kn|k?lbf|lbs|kips?|kgf|newtons?|tonnes?){_ARM}?|[kmg]pa|[kp]si)|[dD]aN{_ARM}?|(?<![kK])Nmm?|(?<=[a-z])Kg"
)
_INSIDE_NAME = re.compile(
    rf"(?:(?<=[a-z])(?=[A-Z])|(?<=\d)|(?=kN|daN))(?:{_DISTINCTIVE}){_WORD_ENDS}"
    rf"|(?<![A-Za-z])(?:{_DISTINCTIVE})(?=[A-Z][a-z])"
)

# A unit of mass that stands for a force
_MASS_UNIT = rf"(?P<unit>(?:{_MASS})(?:[ .·-]?{_ARM})?)\b"
_LOADS_IN_MASS = re.compile(
    rf"(?i)\b(?:{_QUANTITY})(?: are| given)*(?: in (?:metric |long |short )?|: ?| [(\[]|\[| (?!t\b)){_MASS_UNIT}"
)
_ANY_MASS = re.compile(rf"\b(?:(?i:(?=tonne|tons|kilog|kilop))|(?=kg|kp|tf|ton|Kg)|(?<=\[)|(?<=in ))(?i:{_MASS_UNIT})")
_ABOUT_MASS = re.compile(r"(?i)\b(?:mass(?:es)?|weights?|fuel|payload|density|m[tzlr][of]?w|oew)\b")
_AMOUNT_OF_MASS = re.compile(rf"(?i)\d[ -]?(?:{_MASS})\b")

# Powers of ten. Those nearer to 1 than a thousand are often counts, so they need plainer words round them.
_WITH_EXPONENT = r"1(?:\.0*)?e[+-]?0*[1-9]|10 ?(?:\^|\*\*|e) ?[-−+]?0*[1-9]|10⁻?[²³⁴⁵⁶⁹]"
_LARGE = rf"1(?:[,.']? ?000){{1,3}}|10{{3,}}|0[.,]0+1|1k|{_WITH_EXPONENT}"
_NUMBER_ENDS = r"(?![.,]?\d| ?(?:mm|cm|m|inch|ft|flights|hours)\b| ?%)"
_FAR_POWER = rf"(?:{_LARGE})(?:\.0+)?{_NUMBER_ENDS}"
_POWER = rf"(?:{_LARGE}|100?|0[.,]1)(?:\.0+)?{_NUMBER_ENDS}"
_SCALES = (
    rf"(?:{_QUANTITY}|\b(?:{_FORCE})\b)[\])]?(?: are)? ?[(\[:,]? ?(?:[x×*/÷]|times) ?{_POWER}",  # loads / 10
    rf"(?:(?<![^\W\d])x|(?-i:(?<=[a-z])X)|[×÷]|(?<!\*)\*|\btimes) ?{_FAR_POWER}",  # x 1000
    rf"\b(?:multipl(?:y|ied)|divided?|scaled?)\b[^.;]{{0,40}}?\bby (?:a factor of )?(?:{_POWER}|(?:a |one )?thousand)",
    rf"\b(?:scal(?:e|ing)(?: factor)?|multiplier|units of)(?: of| is)?[ :=,]*{_POWER}(?!:)",  # scale factor: 10
    rf"\b(?:factor|units?)(?: of| is)?[ :=,]*{_FAR_POWER}",  # unit: 1000 N
    rf"(?:\bin |\[|\b(?:loads|forces|moments) ?\(){_POWER} ?(?:{_UNIT})\b(?! steps| increments)",  # in 10 N
    rf"(?:\(|\b(?:loads|forces|moments)[,:]? )(?:{_WITH_EXPONENT}) ?(?:{_UNIT})\b",  # (10^3 N)
    rf"(?:\bin |[(\[]){_FAR_POWER}'?s\b",  # in 1000s
    rf"(?:\bin|[x×(\[]|{_QUANTITY}|^)[,:]? ?(?:thousands?|millions?)\b(?! of (?:flights|hours))",
    rf"\b(?:tens|hundreds|thousands?|millions?) (?:of )?(?:{_UNIT})\b",
    r"(?<![\d,.])(?:['’]000s?\b|\b000'?s\b|[(\[]000[)\]])",  # '000
)
_SCALE = re.compile("|".join(_SCALES), re.IGNORECASE)
_MAY_BE_SCALE = re.compile(r"(?i)10|000|1[ek.]|0[.,]0*1|thousand|million|hundreds|tens ")  # quick, for many notes
_NOT_A_SCALE = re.compile(
    r"(?i)(?<![\w.])\d[\d.]{0,9} ?[x×*] ?10 ?(?:\^|\*\*|[⁻²³⁴⁵⁶⁹])"  # an amount: 2.5 x 10^3
    r"|(?<![\w.])(?!(?:19|20)\d\d\b(?<!2000))\d[\d.]{1,9}(?: ?mm| ?in)?( ?)[x×*]\1\d+"  # a size, but not after a year
    r"|\b(?:at|station|sta|frame|rib|from|to) x ?\d+"  # a place
)


def possible_units(prose: str) -> list[str]:
    """The words and pairs of words that may be units. Those that are more often plain words are left out.

    >>> possible_units("in kN/kNm (Dan)"), possible_units("N m")[:2], "KN" in possible_units("LoadsKN")
    (['kN/kNm', 'kN', 'kNm'], ['N', 'N m'], True)
    """
    return list(dict.fromkeys(word for text in dict.fromkeys((prose, _spaced_out(prose))) for word in _words_of(text)))


def _spaced_out(prose: str) -> str:
    """Text with spaces round each unit that was joined to another word.

    >>> _spaced_out("LoadsInKN"), _spaced_out("kipsWing2")
    ('Loads In KN', 'kips Wing2')
    """
    prose = _AFTER_QUANTITY.sub(lambda found: " ".join(filter(None, found.groups())) + " ", prose)
    return " ".join(_INSIDE_NAME.sub(r" \g<0> ", prose).split())


def _words_of(prose: str) -> list[str]:
    if re.search(r"(?i)\b(moment|torque|unit)s?\b", prose):  # elsewhere NM is a nautical mile
        prose = re.sub(r"\b(NM|nm)\b", "Nm", prose)
    words = re.findall(r"[^\W\d_](?:[^\W_]|[/·⋅*^-]|\.(?=\w))*", prose)
    parts = [part for word in words for part in re.split("[/.-]", word) if 1 < len(part) < len(word)]
    spaced = prose.replace("_", " ")
    pairs = [f"{a} {b}" for a, b in pairwise(words) if f"{a} {b}" in spaced and {a, b}.isdisjoint(_PLAIN_WORDS - {"m"})]
    return [word for word in (*words, *parts, *pairs) if word not in _PLAIN_WORDS] + _system_of_units(spaced)


def _system_of_units(prose: str) -> list[str]:
    """Where text names a system by its force and length, the units of other quantities that follow.

    >>> _system_of_units("Units: N, m"), _system_of_units("Loads in N at 9000 m")
    (['m', 'N m', 'N/m', 'N/m2'], [])
    """
    prose = re.sub(r"\b(SI|MKS)\b", "N, m", prose)
    prose = re.sub(r"(?i)\bimperial units\b|\bunits\W+imperial\b", "lbf, inch", prose)
    prose = re.sub(
        r"\d\s?[^\W\d]+|\w/s\b|(?i:\bin) +(?=[\w(\[])(?!and\b)", " ", prose
    )  # amounts, speeds and prepositions
    words = [word for word in re.findall(r"[^\W\d]+", prose) if word not in ("n", "Dan")]
    forces = [word for word in words if word.casefold() in FORCES]
    if not forces and not re.search(r"(?i)\b(units?|lengths?|einheit(en)?)\b", prose):
        return []
    lengths = [word for word in words if word.casefold() in LENGTHS and (word != "M" or prose.isupper())]
    found = []
    for length in lengths:
        force = forces[0] if forces else "lbf" if LENGTHS[length.casefold()] in (LENGTHS["in"], LENGTHS["ft"]) else "N"
        found += [length, f"{force} {length}", f"{force}/{length}", f"{force}/{length}2"]
    return found


def mass_as_force(prose: str) -> str | None:
    """A unit of mass in which the text may be giving forces. That of an amount, or of a system of units, is none.

    >>> [mass_as_force(text) for text in ("Wing, tonnes", "Loads in t", "MTOW 78 tonnes", "Units: N, mm, tonne")]
    ['tonnes', 't', None, None]
    """
    prose = _AMOUNT_OF_MASS.sub(" ", _spaced_out(prose)).replace("_", " ")
    found = _LOADS_IN_MASS.search(prose)
    names_a_force = any(word.casefold() in FORCES for word in re.findall(r"\w+", prose) if word not in _PLAIN_WORDS)
    if names_a_force and found and found[0].casefold().startswith("unit"):
        return None
    if not (found or names_a_force or _ABOUT_MASS.search(prose)):
        found = _ANY_MASS.search(prose)
    return found["unit"] if found else None


def scale_in(prose: str) -> str | None:
    """The words that say that the numbers are to be multiplied or divided by a power of ten.

    >>> [scale_in(text) for text in ("Wing (x 1000)", "All in thousands", "Panel 500 x 1000", "Loads x 1.5")]
    ['x 1000', 'in thousands', None, None]
    """
    if not _MAY_BE_SCALE.search(prose):
        return None
    found = _SCALE.search(_NOT_A_SCALE.sub(" ", " ".join(prose.replace("_", " ").split())))
    return found[0].strip() if found else None
