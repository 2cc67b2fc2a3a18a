package dev.dusky.report.format;

import dev.dusky.report.content.Catalogue;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.FitResult;
import dev.dusky.report.content.ResultTable;

/** Writes each kind of result in one format. */
public interface ResultWriter {
    void write(FitResult result);

    void write(Comparison comparison);

    void write(Catalogue catalogue);

    void write(ResultTable table);
}
