package dev.dusky.cli;

import dev.dusky.report.Report;

/** Writes a command's result, in the format that was chosen. */
interface ResultWriter {
    void write(Report report);
}
