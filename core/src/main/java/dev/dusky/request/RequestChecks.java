package dev.dusky.request;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.formula.Formula;
import dev.dusky.internal.text.Names;
import java.util.List;
import java.util.stream.Stream;

/** Refuses a request that no data could satisfy, naming its settings as the front end spells them. */
final class RequestChecks {
    /** A spread needs two values. */
    private static final int FEWEST_REFITS = 2;

    private final Spelling spelling;

    RequestChecks(Spelling spelling) {
        this.spelling = spelling;
    }

    void check(Request<?> request) {
        checkModel(request);
        Wanted wanted = request.wanted();
        if (wanted instanceof Wanted.Fitting fitting) {
            checkFitting(fitting);
        } else if (wanted instanceof Wanted.Means means) {
            checkMeans(means);
        } else if (wanted instanceof Wanted.Simulation simulation) {
            checkReplicates(simulation.replicates(), 1);
        } else if (wanted instanceof Wanted.Study study) {
            checkReplicates(study.simulation().replicates(), FEWEST_REFITS);
        }
    }

    private void checkModel(Request<?> request) {
        List<String> methods = request.methods();
        boolean isStudy = request.wanted() instanceof Wanted.Study;
        if (isStudy && methods.isEmpty()) {
            throw new InputException(Code.SETTING, "A study needs " + spelling.of(Setting.METHODS) + ".");
        }
        if (!isStudy && !(request.wanted() instanceof Wanted.Comparison) && methods.size() > 1) {
            throw new InputException(
                    Code.SETTING, spelling.of(Setting.METHOD) + " takes one method, not " + methods.size() + ".");
        }
        // An analysis refuses a malformed formula, and the names that no provider has.
        Analysis analysis = request.withMethod(request.model().withoutInputs());
        methods.forEach(analysis::method);
        for (GroupInput input : request.model().groupInputs()) {
            List<String> groups = request.model().groups(request.model().formula());
            if (!groups.contains(input.group())) {
                throw new InputException(
                        Code.SETTING,
                        spelling.of(input.kind().setting()) + " needs a random term for its group. "
                                + Names.unknown("group", input.group(), groups));
            }
        }
    }

    private void checkMeans(Wanted.Means means) {
        Wanted.Compared compared = means.compared();
        boolean contrasts = !compared.contrasts().isEmpty();
        boolean control = compared.control().isPresent();
        List<Setting> ratios = compared.ratios();
        exclude(Setting.PAIRS, compared.pairs(), Setting.CONTRAST, contrasts);
        exclude(Setting.PAIRS, compared.pairs(), Setting.CONTROL, control);
        exclude(Setting.CONTROL, control, Setting.CONTRAST, contrasts);
        if (ratios.size() > 1) {
            exclude(ratios.get(0), true, ratios.get(1), true);
        }
        Stream.concat(
                        compared.within().isEmpty() ? Stream.empty() : Stream.of(Setting.WITHIN),
                        means.trend().isPresent() ? Stream.empty() : ratios.stream())
                .filter(setting -> !compared.any())
                .findFirst()
                .ifPresent(setting -> {
                    throw new InputException(
                            Code.SETTING,
                            spelling.of(setting) + " needs " + spelling.of(Setting.PAIRS) + ", "
                                    + spelling.of(Setting.CONTROL) + " or " + spelling.of(Setting.CONTRAST) + ".");
                });
        checkLevel(means.level());
    }

    private void checkFitting(Wanted.Fitting fitting) {
        Extract extract = fitting.extract();
        boolean against = fitting.against().isPresent();
        boolean table = extract.table().isPresent();
        boolean units = extract.units().isPresent();
        boolean domain = extract.domain().isPresent();
        boolean by = !fitting.by().isEmpty();
        exclude(Setting.AGAINST, against, Setting.TABLE, table);
        exclude(Setting.AGAINST, against, Setting.UNITS, units);
        exclude(Setting.UNITS, units, Setting.TABLE, table);
        require(Setting.DOMAIN, domain, Setting.UNITS, units);
        require(Setting.DOMAIN_WEIGHTS, extract.domainWeights().isPresent(), Setting.DOMAIN, domain);
        exclude(Setting.BY, by, Setting.INTERVALS, fitting.intervals().isPresent());
        exclude(Setting.BY, by, Setting.AGAINST, against);
        exclude(Setting.BY, by, Setting.TABLE, table);
        exclude(Setting.BY, by, Setting.UNITS, units);
        exclude(Setting.BY, by, Setting.SAVE, fitting.save().isPresent());
        exclude(Setting.BY, by, Setting.REPORT, fitting.report().isPresent());
        boolean ratios = fitting.exponentiate().isPresent();
        exclude(Setting.EXPONENTIATE, ratios, Setting.BY, by);
        exclude(Setting.EXPONENTIATE, ratios, Setting.AGAINST, against);
        exclude(Setting.EXPONENTIATE, ratios, Setting.TABLE, table);
        exclude(Setting.EXPONENTIATE, ratios, Setting.UNITS, units);
        fitting.exponentiate().ifPresent(RequestChecks::checkLevel);
        fitting.against().ifPresent(Formula::parse);
        fitting.intervals().ifPresent(intervals -> {
            checkLevel(intervals.level());
            if (intervals.kind() == IntervalRequest.Kind.BOOTSTRAP) {
                checkReplicates(intervals.replicates(), FEWEST_REFITS);
            }
        });
    }

    private void exclude(Setting setting, boolean given, Setting other, boolean otherGiven) {
        if (given && otherGiven) {
            throw new InputException(
                    Code.SETTING, spelling.of(setting) + " cannot go with " + spelling.of(other) + ".");
        }
    }

    private void require(Setting setting, boolean given, Setting other, boolean otherGiven) {
        if (given && !otherGiven) {
            throw new InputException(Code.SETTING, spelling.of(setting) + " needs " + spelling.of(other) + ".");
        }
    }

    private static void checkLevel(double level) {
        if (!(level > 0 && level < 1)) {
            throw new InputException(
                    Code.SETTING, "The level must lie between 0 and 1, such as 0.95, not " + Names.number(level) + ".");
        }
    }

    private static void checkReplicates(int count, int fewest) {
        if (count < fewest) {
            throw new InputException(
                    Code.SETTING,
                    "There must be at least " + fewest + (fewest == 1 ? " replicate" : " replicates") + ", not " + count
                            + ".");
        }
    }
}
