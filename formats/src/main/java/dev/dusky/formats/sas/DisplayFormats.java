package dev.dusky.formats.sas;

import dev.dusky.formats.variables.NumericVariable;
import dev.dusky.formats.variables.TimeScale;
import java.util.Locale;
import java.util.regex.Pattern;

/** What the name of a SAS format says about a variable's numbers. */
final class DisplayFormats {
    private static final Pattern DATE_TIME = Pattern.compile(
            "DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|([BE]|IS)8601(D[NTXZ]|LX)|NLDATM.*|EURDFDT");
    private static final Pattern DATE = Pattern.compile("DATE|DAY|DOWNAME|(DDMMYY|MMDDYY|YYMMDD)[BCDNPS]?"
            + "|(MMYY|YYMM|YYQR?)[CDNPS]?|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|WEEKDAT[EX]|WEEKDAY|WEEK[UVW]"
            + "|WORDDAT[EX]|YEAR|YYMON|([BE]|IS)8601DA|NLDATE.*|EURDF(DD|DE|DN|DWN|MN|MY|WDX|WKX)|MINGUO|NENGO");
    private static final Pattern TIME =
            Pattern.compile("TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|([BE]|IS)8601(T[MXZ]|LZ)|NLTIM.*");
    private static final Pattern NUMBER = Pattern.compile("|BEST[DX]?|[DEFZ]|(COMMA|DOLLAR|EURO|NUM)X?|PERCENTN?|PVALUE"
            + "|NEGPAREN|FRACT|HEX|OCTAL|BINARY|ROMAN|SSN|WORD[FS]|YEN|NL(BEST|MN|NUM|PCT|PVALUE).*|ODDSR|FLOAT"
            + "|(S370F)?(P?IB|PD|RB|ZD)[RU]?");

    private DisplayFormats() {}

    /** Applies a format, whose name may end in a width and decimals. */
    static NumericVariable apply(NumericVariable variable, String format) {
        int end = format.length();
        while (end > 0 && "0123456789. ".indexOf(format.charAt(end - 1)) >= 0) {
            end--;
        }
        String name = format.substring(0, end).toUpperCase(Locale.ROOT);
        if (DATE_TIME.matcher(name).matches()) {
            return variable.scale(new TimeScale(TimeScale.Shown.DATE_TIME, 1, TimeScale.YEAR_1960));
        }
        if (DATE.matcher(name).matches()) {
            return variable.scale(TimeScale.DAYS_FROM_1960);
        }
        if (TIME.matcher(name).matches()) {
            return variable.scale(TimeScale.SECONDS);
        }
        // Any other is the user's own, whose labels are in a catalog.
        return NUMBER.matcher(name).matches() ? variable : variable.absentLabels(name);
    }
}
