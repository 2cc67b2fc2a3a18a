package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.internal.survival.Baseline;
import dev.dusky.internal.survival.EventContrasts;
import dev.dusky.internal.survival.HazardLikelihood;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Proportional hazards for right-censored times and intervals at risk, by Cox's partial likelihood. */
public final class CoxModel implements Model {
    private static final Option<String> TIES =
            Option.choice("ties", "how tied event times are handled: 'efron' or 'breslow'", "efron", "breslow");

    @Override
    public String name() {
        return "cox";
    }

    @Override
    public String description() {
        return "Survival times as Surv(time, status) or Surv(start, stop, status), with proportional hazards.";
    }

    @Override
    public boolean isSameLikelihood(Settings first, Settings second) {
        return first.get(TIES).equals(second.get(TIES));
    }

    @Override
    public List<String> links() {
        return List.of("log");
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TIES, HazardLikelihood.KNOTS);
    }

    @Override
    public boolean absorbsIntercept() {
        return true;
    }

    @Override
    public boolean acceptsStrata() {
        return true;
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return Math::exp;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        if (!response.wrapper().equals(Optional.of("Surv"))
                || response.columns().isEmpty()
                || response.columns().size() > 3) {
            throw new InputException(
                    Code.DATA,
                    "The cox family needs the response Surv(time, status) or Surv(start, stop, status), not "
                            + response.label() + ".");
        }
        int timeColumns = Math.max(1, response.columns().size() - 1);
        SurvivalTimes times = SurvivalTimes.of(response, response.columns().subList(0, timeColumns));
        BitSet events = new BitSet();
        List<String> notes = List.of();
        if (response.columns().size() == 1) {
            events.set(0, response.rowCount());
        } else {
            Column column = response.columns().get(timeColumns);
            double[] status = status(response, column);
            IntStream.range(0, response.rowCount())
                    .filter(row -> status[row] == 1)
                    .forEach(events::set);
            if (events.isEmpty()) {
                throw new InputException(
                        Code.DATA, "The status '" + column.name() + "' shows no event: every row is censored.");
            }
            if (!column.isNumeric() || !Arrays.equals(status, column.numbers())) {
                notes = List.of(Responses.coding(column, status, "The event", "censoring"));
            } else if (events.cardinality() == response.rowCount()) {
                // Part of a table that is coded 1 and 2 looks just so.
                notes = List.of("Every row is taken as an event, because '" + column.name()
                        + "' is 1 throughout. If 1 means censored, write the status as " + column.name() + " == 2.");
            }
        }
        RiskSets riskSets = new RiskSets(
                times,
                events,
                response.strata().map(Column::codes).orElseGet(() -> new int[response.rowCount()]),
                response.weights(),
                settings.get(TIES).equals("efron"));
        return new Survival(riskSets, times, OptionalInt.of(events.cardinality()), notes);
    }

    /** The partial likelihood, with how its status was read. */
    private record Survival(RiskSets riskSets, SurvivalTimes times, OptionalInt events, List<String> notes)
            implements HazardLikelihood {
        @Override
        public double startingPredictor(int row) {
            return 0;
        }

        @Override
        public Expansion expand(double[] predictor) {
            return new PartialLikelihood(riskSets, predictor);
        }

        @Override
        public Baseline baseline(int mostKnots, double[] typical) {
            TermMoments moments = new PartialLikelihood(riskSets, typical).termMoments();
            return new KnottedBaseline(riskSets, Knots.of(riskSets, mostKnots, moments));
        }

        @Override
        public double[] eventWeights() {
            return riskSets.byRow(place -> riskSets.isEvent(place) ? riskSets.weights[place] : 0);
        }

        @Override
        public double[] failedShares() {
            double[] weights = eventWeights();
            return times.failedShares(row -> weights[row] > 0);
        }

        @Override
        public EventContrasts contrasts(double[] predictor) {
            return new RiskSetContrasts(riskSets, predictor);
        }
    }

    /**
     * As in R, an event is 1 among 0 and 1, 2 among 1 and 2, or true. Which of two other words is the event is not
     * guessed.
     */
    private static double[] status(Response response, Column column) {
        Column factor = (column.isNumeric() ? Column.numeric(column.name(), column.numbers()) : column).asFactor();
        if (factor.levels().equals(List.of("1", "2"))) {
            return Arrays.stream(factor.codes()).asDoubleStream().toArray();
        }
        if (column.isNumeric() && List.of("0", "1").containsAll(factor.levels())) {
            return column.numbers();
        }
        return Responses.answers(factor)
                .orElseThrow(() -> response.invalid(
                        column,
                        Responses.rarestRow(factor.codes(), factor.levels().size()),
                        "a status has two values: 0 and 1, 1 and 2, or false and true, the second for "
                                + "an event. This has "
                                + Names.list(factor.levels())
                                + ". Otherwise name the event, as in Surv(time, status == \"dead\")"));
    }
}
