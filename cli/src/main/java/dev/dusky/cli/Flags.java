package dev.dusky.cli;

import dev.dusky.request.RequestParser;
import dev.dusky.request.Spelling;

/** How the command line spells a request's settings, and reads their values. */
final class Flags {
    static final Spelling SPELLING = setting -> "--" + setting.key();
    static final RequestParser PARSER = new RequestParser(SPELLING);

    private Flags() {}
}
