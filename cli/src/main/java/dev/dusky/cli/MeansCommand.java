package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import dev.dusky.request.Request;
import dev.dusky.request.Wanted;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "means",
        description = "Fits a model, and gives its marginal means or contrasts among them.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class MeansCommand implements Callable<Integer> {
    private final Tasks tasks;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @Mixin
    private MethodFlag method = new MethodFlag();

    @Mixin
    private final DataFlags data;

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
    private double level = Wanted.USUAL_LEVEL;

    @Mixin
    private MeanFlags mean = new MeanFlags();

    @Mixin
    private final FormatFlag format;

    @Inject
    MeansCommand(Tasks tasks, DataFlags data, FormatFlag format) {
        this.tasks = tasks;
        this.data = data;
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.TEXT);
        Request<Wanted.Means> request = model.request(
                data,
                method.methods(),
                new Wanted.Means(
                        by, contrasts.stream().map(Flags.PARSER::contrast).toList(), pairs, level));
        Wanted.Means wanted = request.wanted();
        Fit fit = tasks.fit(request.analysis(data.sources()), request.data().read(data.sources()));
        Outcomes.note(fit.notes());
        Estimates means = MarginalMeans.of(
                fit,
                wanted.by().isEmpty() ? MarginalMeans.factors(fit) : wanted.by(),
                mean.type(),
                mean.averaging(fit, Averaging.POPULATION),
                mean.scale());
        Optional<Estimates> sums = contrasts(means, wanted);
        TableReport report = sums.map(found -> TableReport.ofContrasts(found, wanted.level()))
                .orElseGet(() -> TableReport.ofMeans(means, wanted.level()));
        if (report.table().rowCount() == 0) {
            throw new InputException(
                    Code.SETTING, "There is only one mean, so there are no pairs: no fixed effect is a factor.");
        }
        Outcomes.warn(fit.warnings());
        ResultNotes.tell(report.table().column("estimate"), sums.orElse(means).notes());
        writer.write(report);
        return Outcomes.status(fit);
    }

    /** Empty if the means themselves are wanted. */
    private static Optional<Estimates> contrasts(Estimates means, Wanted.Means wanted) {
        if (wanted.pairs()) {
            return Optional.of(means.pairs());
        }
        Map<String, Map<String, Double>> weights = new LinkedHashMap<>();
        wanted.contrasts().forEach(contrast -> weights.put(contrast.name(), contrast.weights()));
        return weights.isEmpty() ? Optional.empty() : Optional.of(means.contrasts(weights));
    }
}
