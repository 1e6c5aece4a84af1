"""Stable names for the outcomes of reading and judging an answer."""

from enum import StrEnum


class Code(StrEnum):
    """Why an answer got its verdict. The values are stored and exported, so they never change."""

    CORRECT = "correct"
    BLANK = "blank"

    # Incorrect, though the rules may give part marks
    WRONG_VALUE = "wrong_value"
    WRONG_DIMENSION = "wrong_dimension"
    WRONG_FORMULA = "wrong_formula"
    WRONG_CHOICE = "wrong_choice"
    MISSING_UNIT = "missing_unit"
    WRONG_PRECISION = "wrong_precision"
    NEAR_MISS = "near_miss"
    PARTLY_RIGHT = "partly_right"
    REPEATED_VALUE = "repeated_value"

    # For review: it has readings that would earn different marks
    AMBIGUOUS_NUMBER = "ambiguous_number"
    AMBIGUOUS_UNIT = "ambiguous_unit"
    AMBIGUOUS_GROUPING = "ambiguous_grouping"
    LETTER_CASE = "letter_case"
    LOST_POWER = "lost_power"
    SIGN_IN_WORDS = "sign_in_words"
    TEMPERATURE_KIND = "temperature_kind"
    PARTLY_EQUIVALENT = "partly_equivalent"
    WHOLE_TURNS = "whole_turns"
    UNLISTED_WORD = "unlisted_word"

    # For review: it has no reading
    SEVERAL_VALUES = "several_values"
    NO_NUMBER = "no_number"
    MALFORMED = "malformed"
    UNKNOWN_UNIT = "unknown_unit"
    UNKNOWN_SYMBOL = "unknown_symbol"
    UNKNOWN_OPTION = "unknown_option"
    SPREADSHEET_DAMAGE = "spreadsheet_damage"
    BEYOND_LIMITS = "beyond_limits"

    # For review, whatever was typed
    WRITTEN = "written"
    UNUSABLE_KEY = "unusable_key"
