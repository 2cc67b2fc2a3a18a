package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.fit.Warning;
import dev.dusky.internal.text.Decimals;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognises text that stands for amounts, such as 12%, $1,200 or 1.5 kg, or for dates. */
final class Quantities {

    /** Up to about ten amounts may well be meant as categories, such as doses. */
    private static final int FEW_LEVELS = 10;

    /** No amount or date is longer, so longer text is not matched. */
    private static final int LONGEST = 40;

    private static final Pattern AMOUNT = Pattern.compile(
            "[-+\\u2212(]?((?:[A-Z]{0,2}\\p{Sc}|(?:USD|EUR|GBP|CHF|JPY|[<>~\\u2264\\u2265]))?)\\h?[-+\\u2212(]?"
                    + "[.,]?\\d(?:[\\d.,'\\h]*\\d)?\\h?([\\p{L}\\p{Sc}%\\u2030\\u00b0/\\u00b2\\u00b3]*+[23]?)\\)?");
    private static final String MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";

    /** Dates, months and quarters, times and durations, as spreadsheets, SAS, Stata, SPSS and pandas write them. */
    private static final Pattern DATE = Pattern.compile(
            String.join(
                    "|",
                    "\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4}(?:[T ,].*)?",
                    "(?:[a-z]+,? )?(?:\\d\\d?(?:st|nd|rd|th|\\.)?[-/ ]?)?" + MONTH + "[-/ ]?\\d.*",
                    "\\d\\d?[-/ ]?" + MONTH,
                    "(?:19|20)\\d\\d(?:[-/]\\d\\d|[- ]?[mqwh]\\d\\d?)",
                    "(?:-?\\d+ days?,? )?[-+]?\\d+:\\d\\d(?::[\\d.]+)?(?: ?[ap]m)?"),
            Pattern.CASE_INSENSITIVE);

    private Quantities() {}

    /**
     * Warns of a text predictor that may have been meant as a number. A few doses are often meant as categories.
     *
     * @throws InputException if it has many levels, all in one unit
     */
    static Optional<Warning> check(Column factor, String written, IntUnaryOperator rowNumber) {
        int count = factor.levels().size();
        if (factor.hasMeaningfulOrder() || count < 3) {
            return Optional.empty();
        }
        List<String> brief = factor.levels().stream()
                .filter(level -> level.length() <= LONGEST)
                .toList();
        List<String> units = brief.stream()
                .filter(level -> Double.isNaN(Decimals.parse(level)))
                .map(AMOUNT::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1) + match.group(2))
                .toList();
        if (count > FEW_LEVELS && DataChecks.firstWord(factor) < 0) {
            return Optional.of(new Warning(
                    "numbers-as-text",
                    "'" + factor.name() + "' is stored as text, so each of its " + count
                            + " numbers was fitted as a level. For a slope, write as.numeric(" + written
                            + "); if these are categories, write factor(" + written + ")."));
        }
        boolean amounts = 2 * units.size() > count;
        boolean oneUnit = amounts && Set.copyOf(units).size() == 1;
        boolean dates = 2 * brief.stream().filter(DATE.asMatchPredicate()).count() > count;
        if (!oneUnit && !(count > FEW_LEVELS && (amounts || dates))) {
            return Optional.empty();
        }
        int row = DataChecks.firstWord(factor);
        String message = "'" + factor.name() + "' is text with " + count + " levels, not numbers: row "
                + rowNumber.applyAsInt(row) + " holds '" + factor.cell(row)
                + "'. For a slope, write " + (dates ? "as.Date(" + written + "), or " : "")
                + "plain numbers in the file; if these are categories, write factor(" + written
                + ").";
        if (oneUnit && count > FEW_LEVELS) {
            throw new InputException(Code.DATA, message);
        }
        return Optional.of(new Warning("numbers-as-text", message));
    }
}
