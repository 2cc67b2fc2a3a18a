package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.internal.Decimals;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "means",
        description = "Fits a model, and gives its marginal means or contrasts among them.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class MeansCommand implements Callable<Integer> {
    private static final Pattern SUMMAND =
            Pattern.compile("(?:^|\\s+([-+])\\s+)(?:(-?[\\d.]+)\\s*\\*\\s*)?(.+?)(?=\\s+[-+]\\s+|$)");

    private final Console console;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @Mixin
    private MethodFlag method = new MethodFlag();

    @Mixin
    private DataFlags data = new DataFlags();

    @CommandLine.Option(
            names = "--by",
            split = ",",
            paramLabel = "FACTOR",
            description = "The factors whose cells are wanted; all by default.")
    private List<String> by = new ArrayList<>();

    @CommandLine.Option(
            names = "--contrast",
            paramLabel = "SUM",
            description = "Write this contrast, such as 'a - b' or '0.5*a + 0.5*b - c'. May be repeated.")
    private List<String> contrasts = new ArrayList<>();

    @CommandLine.Option(names = "--pairs", description = "Write the difference of every pair of means.")
    private boolean pairs;

    @CommandLine.Option(
            names = "--level",
            paramLabel = "LEVEL",
            description = "The intervals' confidence level; 0.95 by default.")
    private double level = 0.95;

    @Mixin
    private MeanFlags mean = new MeanFlags();

    @Mixin
    private FormatFlag format = new FormatFlag();

    @Inject
    MeansCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(console, Format.TEXT);
        if (pairs && !contrasts.isEmpty()) {
            throw new InputException("Give --pairs or --contrast, not both.");
        }
        Map<String, Map<String, Double>> weights = new LinkedHashMap<>();
        contrasts.forEach(text -> weights.put(text, weights(text)));
        Fit fit = method.fit(model.analysis(), data.read(console), console);
        Estimates means = MarginalMeans.of(
                fit,
                by.isEmpty() ? MarginalMeans.factors(fit) : by,
                mean.averaging(fit, Averaging.POPULATION),
                mean.scale());
        Estimates wanted = pairs ? means.pairs() : weights.isEmpty() ? means : means.contrasts(weights);
        TableReport report = pairs || !weights.isEmpty()
                ? TableReport.ofContrasts(wanted, level)
                : TableReport.ofMeans(wanted, level);
        Table table = report.table();
        if (table.rowCount() == 0) {
            throw new InputException("There is only one mean, so there are no pairs: no fixed effect is a factor.");
        }
        Outcomes.warn(fit.warnings());
        ResultNotes.tell(table.column("estimate"), wanted.notes());
        writer.write(report);
        return Outcomes.status(fit);
    }

    /** A sign needs a space on each side, so that a level's name may hold one. */
    private static Map<String, Double> weights(String text) {
        Map<String, Double> weights = new LinkedHashMap<>();
        SUMMAND.matcher(text.strip())
                .results()
                .forEach(summand -> weights.merge(
                        summand.group(3),
                        ("-".equals(summand.group(1)) ? -1 : 1)
                                * (summand.group(2) == null ? 1 : Decimals.parse(summand.group(2))),
                        Double::sum));
        if (weights.isEmpty() || weights.containsValue(Double.NaN)) {
            throw new InputException("A contrast is a sum of means such as 'a - b', not '" + text + "'.");
        }
        return weights;
    }
}
