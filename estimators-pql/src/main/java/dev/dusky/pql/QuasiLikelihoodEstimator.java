package dev.dusky.pql;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.numerics.effects.SolverChoice;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Option;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;

/** What the methods share: they differ only in how they estimate the variances from a working model. */
abstract class QuasiLikelihoodEstimator implements Estimator {
    private static final Option<String> DISPERSION = Option.choice(
            "dispersion",
            "'estimated', or 'fixed' at 1 and checked; 'auto' estimates it if the family has one",
            "auto",
            "fixed",
            "estimated");

    abstract VarianceStep varianceStep();

    @Override
    public List<Option<?>> options() {
        return List.of(DISPERSION, FixedPenalty.OPTION, SolverChoice.OPTION);
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (design.randomTerms().stream().anyMatch(term -> term.covariance().deficiency() > 0)) {
            return Optional.of("it cannot fit a covariance of reduced rank, as its formulas need the inverse");
        }
        if (!(design.likelihood() instanceof IndependentLikelihood rows)) {
            return Optional.empty();
        }
        List<Parameter> own = rows.parameters();
        String family = "the " + design.model().name() + " family has ";
        if (own.size() > 1 && own.stream().anyMatch(parameter -> parameter.role() == Parameter.Role.DISPERSION)) {
            return Optional.of(family + "a parameter beside its dispersion, which a quasi-likelihood cannot estimate");
        }
        boolean hasNoWeights =
                rows.given(own.stream().mapToDouble(Parameter::start).toArray()) instanceof MeanVarianceDensity moments
                        && Double.isNaN(moments.expectedCurvature(0, rows.startingPredictor(0)));
        return hasNoWeights
                ? Optional.of(family + "no closed form for the weights of Fisher scoring")
                : Optional.empty();
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings, settings.get(FixedPenalty.OPTION));
        List<Parameter.Role> roles =
                design.likelihood().parameters().stream().map(Parameter::role).toList();
        boolean freeScale = switch (settings.get(DISPERSION)) {
            case "auto" -> roles.contains(Parameter.Role.DISPERSION);
            case "fixed" -> false;
            default -> true;
        };
        if (freeScale && workspace.penalty.precision() > 0) {
            throw new InputException(
                    Code.NOT_APPLICABLE, "The penalty cannot be combined with an estimated dispersion in this method.");
        }
        if (freeScale && !QuasiLikelihoodFit.hasVarianceFunction(workspace)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The " + design.model().name()
                            + " family has no variance function, so it has no dispersion to estimate.");
        }
        if (freeScale && roles.stream().anyMatch(role -> role != Parameter.Role.DISPERSION)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The " + design.model().name()
                            + " family estimates its own spread, so a second dispersion cannot be estimated.");
        }
        if (freeScale && Frequencies.total(design) <= workspace.fixed.size()) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "The rows and their weights stand for no more observations than there are fixed "
                            + "effects, which leaves none to estimate the dispersion.");
        }
        return new QuasiLikelihoodFit(workspace, varianceStep(), freeScale).run(name());
    }
}
