package dev.dusky.cli;

import java.io.InputStream;
import java.io.PrintWriter;

/**
 * The streams of a command.
 *
 * @param isTerminal whether a person is watching standard error
 */
record Console(InputStream in, PrintWriter out, PrintWriter err, boolean isTerminal) {}
