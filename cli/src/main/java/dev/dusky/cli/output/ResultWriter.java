package dev.dusky.cli.output;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;

/** Writes each kind of result in one format. */
public interface ResultWriter {
    void write(Fit fit);

    void write(Comparison comparison);

    void write(Catalogue catalogue);

    void write(Table table);
}
