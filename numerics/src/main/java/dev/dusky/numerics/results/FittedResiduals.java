package dev.dusky.numerics.results;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.residual.ResidualNumber;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.residual.LinkedEffects;
import dev.dusky.numerics.residual.ResidualMatrix;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.residual.ShapeMatch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** The covariance of a design's residuals at reported values, where a {@link ResidualModel} is needed. */
public final class FittedResiduals {
    /** The share of the response's variance that stands for no residual where R must have an inverse. */
    private static final double NONE = 1e-9;

    private FittedResiduals() {}

    /** At a fit's estimates. */
    public static ResidualMatrix of(Fit fit, Design design) {
        return at(design, ParameterValues.of(fit), known(fit));
    }

    /** A fit's raw parameters of its residual structure; none if it has none. */
    public static double[] known(Fit fit) {
        return fit.rawParameters()
                .map(raw -> raw.values(ParameterKey.Kind.RESIDUAL))
                .orElse(new double[0]);
    }

    /**
     * At any values.
     *
     * @param known raw parameters that give these values or are near them; none if there are none
     * @throws InputException if the structure cannot give them
     */
    public static ResidualMatrix at(Design design, ParameterValues values, double[] known) {
        double unit = design.likelihood().predictorScale();
        ResidualModel model = ResidualModel.of(
                design, unit * unit * (design.features().contains(ResidualDesign.NO_RESIDUAL) ? NONE : 1));
        double[] structure = model.structure().stream()
                .flatMap(residual -> IntStream.range(0, residual.recipe().arms().size())
                        .mapToObj(arm -> residual.shape().scaled(parameters(residual, arm, values, known), 1 / unit)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        double[] dispersion = Arrays.copyOf(FamilyParameters.at(design, values, new double[0]), model.columns().length);
        ResidualMatrix matrix = model.at(MathArrays.concatenate(structure, dispersion), Workers.SERIAL);
        if (matrix == null) {
            throw new InputException(Code.SETTING, "The residuals' covariance is singular at these values.");
        }
        return matrix;
    }

    /** Z'BZ on a workspace's pattern, where B is the inverse of a residual covariance. */
    public static double[] crossProducts(Workspace workspace, ResidualMatrix residual) {
        return new LinkedEffects(workspace, residual.layouts).crossProducts(residual.precision());
    }

    private static double[] parameters(ResidualDesign residual, int arm, ParameterValues values, double[] known) {
        List<ResidualNumber> numbers = residual.recipe().numbers().stream()
                .filter(number -> number.arm() == arm)
                .toList();
        double[] wanted =
                numbers.stream().mapToDouble(number -> values.get(number.key())).toArray();
        ResidualShape shape = residual.shape();
        if (known.length > 0 && Arrays.equals(shape.values(residual.ofArm(known, arm)), wanted)) {
            return residual.ofArm(known, arm);
        }
        double typical = IntStream.range(0, wanted.length)
                .filter(j -> numbers.get(j).sort() == ResidualNumber.Sort.VARIANCE)
                .mapToDouble(j -> wanted[j])
                .average()
                .orElse(1);
        double unit = Math.sqrt(typical);
        ShapeMatch match = ShapeMatch.search(
                shape,
                known.length > 0 ? shape.scaled(residual.ofArm(known, arm), 1 / unit) : shape.start(),
                parameters -> {
                    double[] reached = shape.values(shape.scaled(parameters, unit));
                    return IntStream.range(0, wanted.length)
                            .mapToDouble(j -> switch (numbers.get(j).sort()) {
                                case VARIANCE, POSITIVE ->
                                    wanted[j] == 0 ? reached[j] / typical : Math.log(reached[j] / wanted[j]);
                                case PAIR, CORRELATION, REAL -> reached[j] - wanted[j];
                            })
                            .toArray();
                });
        if (!match.isExact()) {
            throw new InputException(
                    Code.SETTING,
                    "The values of "
                            + Names.list(
                                    numbers.stream().map(ResidualNumber::label).toList())
                            + " are not those of any covariance that "
                            + residual.recipe().formula() + " can give.");
        }
        return shape.scaled(match.parameters(), unit);
    }
}
