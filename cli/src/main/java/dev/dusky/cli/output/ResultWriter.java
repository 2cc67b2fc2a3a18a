package dev.dusky.cli.output;

import dev.dusky.data.Table;

/** Writes each kind of result in one format. */
public interface ResultWriter {
    void write(FitResult result);

    void write(Comparison comparison);

    void write(Catalogue catalogue);

    void write(Table table);
}
