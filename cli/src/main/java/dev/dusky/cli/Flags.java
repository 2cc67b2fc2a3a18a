package dev.dusky.cli;

import dev.dusky.request.RequestParser;
import dev.dusky.request.Spelling;
import java.util.List;

/** How the command line spells a request's settings, and reads their values. */
final class Flags {
    static final Spelling SPELLING = setting -> "--" + setting.key();
    static final RequestParser PARSER = new RequestParser(SPELLING);

    private Flags() {}

    /** A sentence to add to a message, with the flags of some settings; empty if there are none. */
    static String pointTo(List<String> settings) {
        return settings.isEmpty() ? "" : " See --" + String.join(" and --", settings) + ".";
    }
}
