package dev.dusky.report.html;

import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.report.content.Wording;
import dev.dusky.spi.Model;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What a number is measured in. Only numbers of one unit share an axis.
 *
 * @param per the variables that it is divided by; for {@link Kind#OWN}, the number's name
 */
record Unit(Kind kind, Predictor predictor, String per) {
    enum Kind {
        /** An intercept, a threshold or a coefficient of a curve's basis, which says little by itself. */
        CONSTANT,
        COEFFICIENT,
        DEVIATION,
        /** That of residuals, where the effects are on another scale. */
        RESPONSE_DEVIATION,
        CORRELATION,
        /** Any other, which is like no other number. */
        OWN
    }

    static Unit of(Fit fit, ParameterKey key, String name) {
        Unit own = new Unit(Kind.OWN, Predictor.MEAN, name);
        Unit correlation = new Unit(Kind.CORRELATION, Predictor.MEAN, "");
        Unit residual = new Unit(Kind.DEVIATION, Predictor.MEAN, "");
        return switch (key.kind()) {
            case THRESHOLD -> new Unit(Kind.CONSTANT, Predictor.MEAN, name);
            case COEFFICIENT -> ofCoefficient(fit, key, name);
            case COVARIANCE -> key.isVariance() ? ofDeviation(fit, key) : correlation;
            case DISPERSION ->
                !fit.recipe().model().traits().contains(Model.Trait.RESIDUAL_VARIANCE)
                        ? own
                        // Under any other link the effects are not on the response's scale.
                        : fit.link().equals("identity")
                                ? residual
                                : new Unit(Kind.RESPONSE_DEVIATION, Predictor.MEAN, "");
            case RESIDUAL ->
                ResidualRecipe.of(fit.recipe()).orElseThrow().numbers().stream()
                        .filter(number -> number.key().equals(key))
                        .map(number -> switch (number.sort()) {
                            case VARIANCE -> residual;
                            case PAIR, CORRELATION -> correlation;
                            case POSITIVE, REAL -> own;
                        })
                        .findFirst()
                        .orElse(own);
            case STRUCTURE, FAMILY, EFFECTS, METHOD -> own;
        };
    }

    boolean isDeviation() {
        return kind == Kind.DEVIATION || kind == Kind.RESPONSE_DEVIATION;
    }

    /** What its axis is called. */
    String axisTitle(Fit fit) {
        Fit part = WholeFit.parts(fit).getOrDefault(predictor, fit);
        boolean plain = part.scale() == EffectScale.MARGINAL_MEAN || part.link().equals("identity");
        return switch (kind) {
            case COEFFICIENT ->
                "effect" + (per.isEmpty() ? "" : " per unit") + (plain ? "" : ", " + part.link() + " scale");
            case DEVIATION, RESPONSE_DEVIATION -> "standard deviation";
            case CORRELATION -> "correlation";
            case CONSTANT, OWN -> "";
        };
    }

    /** What a figure of a fit's numbers in it is called. */
    String title() {
        return switch (kind) {
            case COEFFICIENT -> per.isEmpty() ? "Levels of factors" : "Slope in " + per;
            case DEVIATION ->
                Wording.capitalised(predictor.qualify("standard deviations"))
                        + (per.isEmpty() ? "" : " of slopes in " + per);
            case RESPONSE_DEVIATION -> "Standard deviation of the response";
            case CORRELATION -> "Correlations";
            case CONSTANT, OWN -> per;
        };
    }

    /** The range of some numbers of this unit, which reaches zero wherever zero means no effect. */
    Axis axis(DoubleStream values) {
        return switch (kind) {
            case COEFFICIENT, DEVIATION, RESPONSE_DEVIATION ->
                Axis.around(DoubleStream.concat(values, DoubleStream.of(0)));
            case CORRELATION -> Axis.of(-1.05, 1.05);
            case CONSTANT, OWN -> Axis.around(values);
        };
    }

    private static Unit ofCoefficient(Fit fit, ParameterKey key, String name) {
        Predictor owner = Stream.of(Predictor.values())
                .filter(predictor -> predictor.index() == key.predictor())
                .findFirst()
                .orElseThrow();
        Recipe recipe = recipe(fit, owner);
        Set<String> factors = LearnedRecipe.learned(recipe).levels().keySet();
        Set<String> bases = recipe.fixedTerms().stream()
                .filter(term -> term.coefficients().size() > 1
                        && term.variables().stream().noneMatch(factors::contains))
                .flatMap(term -> term.variables().size() == 1 ? term.variables().stream() : Stream.of(term.label()))
                .collect(Collectors.toSet());
        return recipe.fixedTerms().stream()
                .filter(term -> term.coefficients().contains(recipe.fixedNames().get(key.index())))
                .filter(term -> !bases.contains(term.label())
                        && term.variables().stream().noneMatch(bases::contains))
                .map(term -> new Unit(
                        Kind.COEFFICIENT,
                        owner,
                        term.variables().stream()
                                .filter(variable -> !factors.contains(variable))
                                .collect(Collectors.joining(" \u00d7 "))))
                .findFirst()
                .orElse(new Unit(Kind.CONSTANT, owner, name));
    }

    /** The effect of a factor's level is in the predictor's own unit, as an intercept is. */
    private static Unit ofDeviation(Fit fit, ParameterKey key) {
        Predictor owner = FixedKeys.ownerOfTerm(fit.recipe(), key.term());
        String column = WholeFit.of(fit).randomEffects().get(key.term()).terms().get(key.index());
        boolean plain = column.equals("(Intercept)")
                || LearnedPlaces.all(fit.recipe()).get(key.term()).hasKernel()
                || LearnedRecipe.learned(recipe(fit, owner)).levels().entrySet().stream()
                        .anyMatch(factor -> column.startsWith(factor.getKey())
                                && factor.getValue()
                                        .contains(
                                                column.substring(factor.getKey().length())));
        return new Unit(Kind.DEVIATION, owner, plain ? "" : column);
    }

    private static Recipe recipe(Fit fit, Predictor predictor) {
        return fit.recipe().predictors().getOrDefault(predictor, fit.recipe());
    }
}
