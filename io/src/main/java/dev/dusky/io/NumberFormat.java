package dev.dusky.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a cell's format says that its number means.
 *
 * @param zeros the width of a format of zeros alone, which shows 7 as 007; otherwise 0
 */
record NumberFormat(Meaning meaning, int zeros) {
    static final NumberFormat GENERAL = new NumberFormat(Meaning.NUMBER, 0);

    private static final NumberFormat DATE = new NumberFormat(Meaning.DATE, 0);
    private static final NumberFormat TIME = new NumberFormat(Meaning.TIME, 0);
    private static final NumberFormat DURATION = new NumberFormat(Meaning.DURATION, 0);

    private static final int LONGEST = 255;
    /** Quoted and escaped text, and padding, whose letters are not parts of a date. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].");

    private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");
    /** Colours, conditions and locales, and the words that have a date's letters. */
    private static final Pattern WORDS = Pattern.compile("\\[[^]]*]|general|standard|am/pm|a/p");
    /** The letter m is a month unless it stands with hours or seconds. */
    private static final Pattern CALENDAR = Pattern.compile("[dy]|mmm|^[^hs]*m[^hs]*$");

    private static final Pattern CLOCK = Pattern.compile("[hs]");

    enum Meaning {
        NUMBER,
        DATE,
        /** A time of day with no date. */
        TIME,
        DURATION
    }

    /** The format of each style that a cell may name. */
    static List<NumberFormat> ofStyles(XmlPart xml) throws IOException {
        Map<Integer, NumberFormat> spelled = new HashMap<>();
        IntStream.Builder ids = IntStream.builder();
        while (xml.nextChild(XmlPart.ROOT)) {
            int depth = xml.depth();
            if (xml.name().equals("numFmts")) {
                while (xml.nextChild(depth, "numFmt")) {
                    spelled.put(XmlPart.index(xml.attribute("numFmtId")), of(xml.attribute("formatCode")));
                }
            } else if (xml.name().equals("cellXfs")) {
                while (xml.nextChild(depth, "xf")) {
                    ids.add(XmlPart.index(xml.attribute("numFmtId")));
                }
            }
        }
        List<NumberFormat> formats = new ArrayList<>();
        ids.build().forEach(id -> formats.add(spelled.getOrDefault(id, builtIn(id))));
        return formats;
    }

    static NumberFormat of(String code) {
        if (code.length() > LONGEST) {
            return GENERAL;
        }
        String bare = LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("\"");
        if (ELAPSED.matcher(bare).find()) {
            return DURATION;
        }
        String letters = WORDS.matcher(bare).replaceAll("");
        if (CALENDAR.matcher(letters).find()) {
            return DATE;
        }
        if (CLOCK.matcher(letters).find()) {
            return TIME;
        }
        String positive = letters.split(";", -1)[0];
        return positive.length() > 1 && positive.chars().allMatch(character -> character == '0')
                ? new NumberFormat(Meaning.NUMBER, positive.length())
                : GENERAL;
    }

    /** The formats of ECMA-376, part 1, section 18.8.30, which a workbook need not spell out. */
    private static NumberFormat builtIn(int id) {
        return switch (id) {
            case 46, 79 -> DURATION;
            case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80 -> TIME;
            case 14, 15, 16, 17, 22, 71, 72, 73, 74, 77, 81 -> DATE;
            default -> (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? DATE : GENERAL;
        };
    }
}
