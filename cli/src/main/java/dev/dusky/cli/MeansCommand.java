package dev.dusky.cli;

import dev.dusky.fit.Fit;
import dev.dusky.inference.Adjustment;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Comparisons;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.Means;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import dev.dusky.request.Request;
import dev.dusky.request.Wanted;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "means",
        description = "Fits a model, and gives its marginal means, their trends or comparisons among them.",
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
            paramLabel = "PREDICTOR",
            description = "Those whose cells are wanted; by default all factors, and numbers with several values.")
    private List<String> by = new ArrayList<>();

    @CommandLine.Option(
            names = "--at",
            paramLabel = "PREDICTOR=A,B",
            description = "Take a number at these values, or only these levels of a factor. May be repeated.")
    private List<String> at = new ArrayList<>();

    @CommandLine.Option(
            names = "--trend",
            paramLabel = "PREDICTOR",
            description = "Write the means' slopes in this number.")
    private @Nullable String trend;

    @Mixin
    private ComparisonFlags compared = new ComparisonFlags();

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
                new Wanted.Means(by, Flags.PARSER.values(at), Optional.ofNullable(trend), compared.request(), level));
        Wanted.Means wanted = request.wanted();
        Optional<Comparisons> comparisons = ComparisonFlags.comparisons(wanted.compared());
        Adjustment adjustment = compared.adjustment().orElse(Adjustment.NONE);
        comparisons.ifPresent(chosen -> chosen.check(adjustment));
        Fit fit = tasks.fit(request.analysis(data.sources()), request.data().read(data.sources()));
        Outcomes.note(fit.notes());
        Means means = means(fit, wanted).adjust(adjustment);
        Estimates estimates = comparisons.map(means::compare).orElseGet(means::estimates);
        TableReport report = comparisons.isPresent() || wanted.trend().isPresent()
                ? TableReport.ofContrasts(estimates, wanted.level())
                : TableReport.ofMeans(estimates, wanted.level());
        Outcomes.warn(fit.warnings());
        ResultNotes.tell(report.table().column("estimate"), estimates.notes());
        if (comparisons.isPresent()
                && compared.adjustment().isEmpty()
                && report.table().rowCount() > 1) {
            Outcomes.note(List.of("The p-values and intervals are not adjusted for their number."
                    + Flags.pointTo(List.of("adjust"))));
        }
        writer.write(report);
        return Outcomes.status(fit);
    }

    private Means means(Fit fit, Wanted.Means wanted) {
        Means means = Means.of(fit)
                .type(mean.type())
                .averaging(mean.averaging(fit, Averaging.POPULATION))
                .scale(mean.scale())
                .measure(compared.measure());
        for (Map.Entry<String, List<String>> values : wanted.at().entrySet()) {
            means = means.at(values.getKey(), values.getValue());
        }
        means = wanted.by().isEmpty() ? means : means.by(wanted.by());
        return wanted.trend().map(means::trend).orElse(means);
    }
}
