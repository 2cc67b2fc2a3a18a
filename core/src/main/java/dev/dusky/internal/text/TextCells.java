package dev.dusky.internal.text;

import java.text.Normalizer;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of a cell means to those who save tables and open them. */
public final class TextCells {
    private static final Set<String> MISSING =
            Set.of("NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NaT", ".", "#NULL!");
    /** What other programs and people write for a missing value, but which may also be a category. */
    private static final Pattern PLACEHOLDER = Pattern.compile(
            "(?i)[(<\\[]?(null|none|nil|n[./]?[ad]\\.?|nan|missing|blank|empty|unknown|undefined)[)>\\]]?"
                    + "|[-\\u2010-\\u2015\\u2212?._*\\u2026]+|\\\\N|#[A-Z/0_]+[!?]");

    /** Longer cells are prose, not levels, and composing accents can take quadratic time. */
    private static final int LONGEST_LABEL = 1000;
    /** A signed number in any style, of which a spreadsheet can make no formula. */
    private static final Pattern SIGNED = Pattern.compile("[-+][.,]?\\d[\\d.,]*+([eE][-+]?\\d+)?");

    /** A number in the full-width forms that East Asian keyboards type. */
    private static final Pattern WIDE_NUMBER = Pattern.compile("[-+.,\\d\\uff0b-\\uff0e\\uff10-\\uff19]+");

    private TextCells() {}

    public static boolean isMissing(String cell) {
        return cell.isEmpty()
                || (mayBeMissing(cell.charAt(0), cell.length()) && (MISSING.contains(cell) || isSpecialMissing(cell)));
    }

    /** A quick test that nearly every other cell fails. */
    public static boolean mayBeMissing(char first, int length) {
        return length <= 6 && (first == 'N' || first == 'n' || first == '#' || first == '<' || first == '.');
    }

    /** Whether a word among numbers most likely stands for a missing one. */
    public static boolean isPlaceholder(String cell) {
        return PLACEHOLDER.matcher(cell).matches();
    }

    /** Stata's .a to .z, and SAS's .A to .Z and ._ */
    private static boolean isSpecialMissing(String cell) {
        if (cell.length() != 2 || cell.charAt(0) != '.') {
            return false;
        }
        char code = cell.charAt(1);
        return code == '_' || (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z');
    }
    /** Puts an apostrophe before text that a spreadsheet would evaluate. A number is left as it is. */
    public static String neutralised(String text) {
        String start = text.stripLeading();
        boolean active = !text.isEmpty()
                && ("\t\r".indexOf(text.charAt(0)) >= 0 || (!start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0));
        return active && !SIGNED.matcher(text).matches() ? "'" + text : text;
    }

    /** A cell without its padding. */
    public static String tidied(String cell) {
        return composed(trim(cell));
    }

    private static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isPadding(char character) {
        return (character <= ' ' || character >= 127)
                && (Character.isWhitespace(character)
                        || Character.isSpaceChar(character)
                        || "\u200b\ufeff\u001a".indexOf(character) >= 0);
    }

    /** So that a letter and its accent make the same level however they were typed. */
    private static String composed(String cell) {
        for (int at = 0; at < cell.length() && cell.length() <= LONGEST_LABEL; at++) {
            if (cell.charAt(at) > 0xff) {
                return Normalizer.normalize(
                        cell, WIDE_NUMBER.matcher(cell).matches() ? Normalizer.Form.NFKC : Normalizer.Form.NFC);
            }
        }
        return cell;
    }
}
