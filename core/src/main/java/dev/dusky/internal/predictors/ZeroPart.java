package dev.dusky.internal.predictors;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Model;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A family bound to responses of which some are zero. Where it cannot give a zero itself, every zero is structural and
 * the model is a hurdle (Mullahy 1986); otherwise it is a mixture (Lambert 1992).
 *
 * @param family under a hurdle, bound to other responses in the place of the zeros, which it is never asked about
 */
record ZeroPart(IndependentLikelihood family, BitSet zeros, boolean isHurdle) {
    static ZeroPart of(Model model, Response response, Function<Response, IndependentLikelihood> bind) {
        Column first = response.columns().get(0);
        double[] values = first.isNumeric() && response.wrapper().isEmpty() ? first.numbers() : new double[0];
        int[] others = IntStream.range(0, values.length)
                .filter(row -> values[row] != 0)
                .toArray();
        try {
            IndependentLikelihood family = bind.apply(response);
            return checked(
                    family,
                    response,
                    row -> family.observed(row) == 0,
                    model.traits().contains(Model.Trait.CONTINUOUS));
        } catch (InputException refused) {
            if (others.length == 0 || others.length == values.length) {
                throw refused;
            }
            Column replaced = first.select(IntStream.range(0, values.length)
                    .map(row -> values[row] == 0 ? others[row % others.length] : row)
                    .toArray());
            return checked(bind.apply(new Replaced(response, replaced)), response, row -> values[row] == 0, true);
        }
    }

    private static ZeroPart checked(
            IndependentLikelihood family, Response response, IntPredicate isZero, boolean isHurdle) {
        BitSet zeros = new BitSet();
        IntStream.range(0, response.rowCount()).filter(isZero).forEach(zeros::set);
        if (zeros.isEmpty()) {
            throw new InputException(
                            Code.DATA,
                            "The response '" + response.label()
                                    + "' is never zero, so there is no zero inflation to estimate.")
                    .withSettings("zero-inflation");
        }
        return new ZeroPart(family, zeros, isHurdle);
    }

    /** The logit of the share of zeros, or in a mixture of half of it. */
    double start(int rowCount) {
        double share = (zeros.cardinality() + 0.5) / (rowCount + 1) / (isHurdle ? 1 : 2);
        return Math.log(share / (1 - share));
    }

    private record Replaced(Response original, Column column) implements Response {
        @Override
        public String label() {
            return original.label();
        }

        @Override
        public Optional<String> wrapper() {
            return original.wrapper();
        }

        @Override
        public List<Column> columns() {
            return List.of(column);
        }

        @Override
        public int rowCount() {
            return original.rowCount();
        }

        @Override
        public double[] weights() {
            return original.weights();
        }

        @Override
        public Optional<Column> strata() {
            return original.strata();
        }

        /** A bad value that stands in for a zero is named in its own row. */
        @Override
        public InputException invalid(Column bad, int row, String requirement) {
            Column own = original.columns().get(0);
            return original.invalid(
                    own,
                    IntStream.range(0, own.size())
                            .filter(at -> Objects.equals(own.cell(at), bad.cell(row)))
                            .findFirst()
                            .orElse(row),
                    requirement);
        }
    }
}
