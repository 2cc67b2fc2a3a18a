package dev.dusky.report;

import dev.dusky.report.content.Catalogue;
import dev.dusky.report.format.CsvResultWriter;
import dev.dusky.report.format.JsonWriter;
import dev.dusky.report.format.ResultWriter;
import dev.dusky.report.format.TextWriter;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/**
 * A result that can be written in each {@link Format}, as the command line writes it. Immutable.
 *
 * <pre>{@code
 * System.out.print(FitReport.of(fit).withWaldIntervals(0.95));
 * String json = ComparisonReport.of(analysis.compare(data)).toString(Format.JSON);
 * }</pre>
 */
public abstract class Report {
    Report() {}

    /** A list of providers with their options, such as those that {@link dev.dusky.Dusky} has installed. */
    public static Report ofProviders(
            List<Estimator> methods, List<Model> families, List<CovarianceStructure> structures) {
        Catalogue catalogue = new Catalogue(List.copyOf(methods), List.copyOf(families), List.copyOf(structures));
        return new Report() {
            @Override
            void writeWith(ResultWriter writer) {
                writer.write(catalogue);
            }
        };
    }

    abstract void writeWith(ResultWriter writer);

    /** Writes and flushes, and leaves the writer open. Its {@code checkError} tells whether all arrived. */
    public final void write(Format format, PrintWriter out) {
        writeWith(
                switch (format) {
                    case TEXT -> TextWriter.plain(out);
                    case MARKDOWN -> TextWriter.markdown(out);
                    case JSON -> new JsonWriter(out);
                    case CSV -> new CsvResultWriter(out);
                });
        out.flush();
    }

    /** What {@link #write} would write. */
    public final String toString(Format format) {
        StringWriter text = new StringWriter();
        write(format, new PrintWriter(text));
        return text.toString();
    }

    /** The report as {@link Format#TEXT}. */
    @Override
    public final String toString() {
        return toString(Format.TEXT);
    }
}
