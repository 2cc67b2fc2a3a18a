package dev.dusky.internal.fits;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.Relationship;
import dev.dusky.fit.Capability;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.ResidualRecipe;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Hashes of what went into a fit, by which two saved fits show that a name means the same in both.
 *
 * @param columns of the fitted rows of each predictor and group, by column
 * @param relationships by group
 */
public record InputHashes(Map<String, String> columns, Map<String, String> relationships) implements Capability {
    /** Empty for a fit that was saved without them. */
    public static Optional<InputHashes> of(Fit fit) {
        return fit.design().map(InputHashes::of).or(() -> fit.capability(InputHashes.class));
    }

    private static InputHashes of(Design design) {
        Map<String, String> columns = new TreeMap<>();
        Table data = design.data();
        Stream.concat(
                        Stream.concat(
                                design.recipe().referenceValues().stream().map(Column::name),
                                ResidualRecipe.of(design.recipe()).stream()
                                        .flatMap(residual -> residual.formula().names().stream())),
                        LearnedRecipe.of(design.recipe())
                                .withFurther()
                                .flatMap(recipe -> recipe.parsed().groupColumns().stream()))
                .filter(data.columnNames()::contains)
                .forEach(name -> columns.computeIfAbsent(name, key -> hash(data.column(name))));
        Map<String, String> relationships = new TreeMap<>();
        design.randomTerms()
                .forEach(term ->
                        term.relationship().ifPresent(related -> relationships.put(term.group(), hash(related))));
        return new InputHashes(columns, relationships);
    }

    /** The order of a factor's levels is no part of its cells. */
    private static String hash(Column column) {
        if (column.isNumeric()) {
            return new Fingerprint().add(column.numbers()).finish();
        }
        Fingerprint hash = new Fingerprint();
        for (int row = 0; row < column.size(); row++) {
            hash.add(Objects.requireNonNullElse(column.cell(row), ""));
        }
        return hash.finish();
    }

    private static String hash(Relationship related) {
        Fingerprint hash = new Fingerprint()
                .add(related.isInverse() ? 1 : 0)
                .add(Arrays.stream(related.rows()).asDoubleStream().toArray())
                .add(Arrays.stream(related.columns()).asDoubleStream().toArray())
                .add(related.values());
        related.levels().forEach(hash::add);
        return hash.finish();
    }
}
