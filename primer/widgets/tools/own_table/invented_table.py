"""An invented table to try, with the untidiness of a real one."""

NAME = "an invented example"

_TEXT = """\
Invented data: injury deaths in twelve invented counties over five years

County,Age group,Deaths,Person-years
{rows}

Source: made up for the small numbers primer
"""

_AGES = ("Under 25", "25-44", "45-64", "65 and over")
# Deaths and person-years in each age group.
_COUNTIES = {
    "Alder": ((96, 412_350), (171, 351_900), (158, 318_420), (187, 176_880)),
    "Basswood": ((2, 6_140), (3, 4_815), (2, 5_920), (5, 4_465)),
    "Cedar": ((31, 88_760), (62, 70_215), (55, 74_330), (66, 46_905)),
    "Dogwood": ((0, 3_025), (1, 2_480), (1, 3_115), (2, 2_590)),
    "Elm": ((14, 61_480), (27, 49_935), (36, 68_210), (93, 79_640)),
    "Fir": ((3, 9_870), (4, 7_655), (4, 8_940), (6, 5_720)),
    "Ginkgo": ((38, 236_510), (59, 171_045), (44, 118_760), (47, 52_385)),
    "Hazel": ((6, 24_390), (11, 19_870), (10, 22_455), (16, 14_130)),
    "Ironwood": ((1, 4_410), ("Suppressed", 3_590), (2, 4_275), (3, 3_180)),
    "Juniper": ((12, 45_215), (19, 37_680), (21, 40_125), (27, 24_950)),
    "Larch": ((2, 2_160), (2, 1_745), (1, 2_230), (3, 1_815)),
    "Maple": ((35, 152_840), (66, 128_395), (63, 131_570), (82, 77_215)),
}


def example() -> bytes:
    rows = (
        f'{county},{age},{deaths},"{years:,}"'
        for county, groups in _COUNTIES.items()
        for age, (deaths, years) in zip(_AGES, groups, strict=True)
    )
    return _TEXT.format(rows="\n".join(rows)).encode()
