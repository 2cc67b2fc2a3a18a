package dev.dusky.cli;

import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import dev.dusky.report.FitReport;
import dev.dusky.report.Format;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * A small fit of made-up rows, whose result is thrown away. While the flags are read, it has a second processor load
 * and link the code that the real fit needs, which for small data takes longer than the fit.
 */
final class Rehearsal {
    private static final int ROWS = 192;

    private Rehearsal() {}

    /** Does nothing on one processor, or for a command that fits nothing. */
    static void start(List<String> arguments) {
        if (Runtime.getRuntime().availableProcessors() == 1) {
            return;
        }
        boolean fits = false;
        for (String argument : arguments) {

            fits |= argument.startsWith("--formula");
        }
        if (fits) {
            Thread thread = new Thread(() -> run(arguments), "rehearsal");
            thread.setDaemon(true);
            // The real command meets any fault again, and reports it.
            thread.setUncaughtExceptionHandler((own, fault) -> {});
            thread.start();
        }
    }

    private static void run(List<String> arguments) {
        String line = String.join(" ", arguments);
        boolean isNormal = !line.contains("--family") || line.contains("gaussian");
        Table rows =
                Tables.read(new ByteArrayInputStream(rows().getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
        Fit fit = Dusky.formula((isNormal ? "count" : "binary") + " ~ x + arm + (1|g)")
                .family(isNormal ? "gaussian" : "binomial")
                .fit(rows);
        FitReport.of(fit)
                .write(line.contains("json") ? Format.JSON : Format.TEXT, new PrintWriter(Writer.nullWriter()));
    }

    /** As CSV: a binary response and a count, a number, a factor, and two crossed groups with clear effects. */
    static String rows() {
        StringBuilder text = new StringBuilder("binary,count,x,arm,g,h\n");
        for (int row = 0; row < ROWS; row++) {
            int group = row % 24;
            int count = group % 6 + row % 5 / 2 + row * row % 11 / 2;
            text.append(count > 5 ? 1 : 0)
                    .append(',')
                    .append(count)
                    .append(",0.")
                    .append(row * 37 % 89);
            text.append(row % 7 < 3 ? ",a," : ",b,")
                    .append(group)
                    .append(",h")
                    .append(row % 5)
                    .append('\n');
        }
        return text.toString();
    }
}
