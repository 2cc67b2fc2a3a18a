package dev.dusky.cli;

import dev.dusky.report.Format;

/** Gives the writer of each format. */
interface Writers {
    ResultWriter of(Format format);
}
