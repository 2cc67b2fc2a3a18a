package dev.dusky.internal.text;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The written form of effects that are given group by group, such as {@code a=t:3,b=mixture:0.5}. */
public final class GroupedEffects {
    private static final Pattern PLAIN = Pattern.compile("normal|t|(t|mixture):[-+.\\deE]*");

    private GroupedEffects() {}

    /** Each group's name and the text of its distribution, in order. A name may hold commas, as a call does. */
    public static Map<String, String> split(String text) {
        Map<String, String> groups = new LinkedHashMap<>();
        String entry = "";
        for (String piece : text.split(",", -1)) {
            if (entry.isEmpty() && PLAIN.matcher(piece.strip()).matches()) {
                throw bothForms();
            }
            entry += piece;
            int sign = entry.lastIndexOf('=');
            if (sign < 0
                    || (isOpen(entry)
                            && !PLAIN.matcher(entry.substring(sign + 1).strip()).matches())) {
                entry += ",";
                continue;
            }
            String group = entry.substring(0, sign).strip();
            if (group.isEmpty()) {
                throw malformed(text);
            }
            if (groups.put(group, entry.substring(sign + 1).strip()) != null) {
                throw givenTwice(group);
            }
            entry = "";
        }
        if (!entry.isEmpty()) {
            throw malformed(text);
        }
        return groups;
    }

    public static InputException bothForms() {
        return new InputException(
                        Code.SETTING,
                        "The effects are given both with a group, for each of its levels, and without one, for each "
                                + "block. Name a group every time or never.")
                .withSettings("effects");
    }

    public static InputException givenTwice(String group) {
        return new InputException(Code.SETTING, "The effects of '" + group + "' are given more than once.")
                .withSettings("effects");
    }

    private static InputException malformed(String text) {
        return new InputException(
                        Code.SETTING,
                        "The effects of groups must be written as in a=t:3,b=mixture:0.5, not '" + text + "'.")
                .withSettings("effects");
    }

    private static boolean isOpen(String text) {
        return text.lastIndexOf('(') > text.lastIndexOf(')');
    }
}
