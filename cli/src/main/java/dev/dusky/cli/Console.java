package dev.dusky.cli;

import java.io.InputStream;
import java.io.PrintWriter;

/** The streams from which a command reads data and to which it writes results. */
record Console(InputStream in, PrintWriter out) {}
