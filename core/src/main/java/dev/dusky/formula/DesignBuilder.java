package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Relationship;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** Applies a formula to a table. */
public final class DesignBuilder {
    private final Formula formula;
    private final Registry<CovarianceStructure> structures;
    private final Memory memory;
    private final Evaluator whole;
    private final Frame frame;

    private DesignBuilder(
            ModelSpecification specification,
            Table data,
            Registry<CovarianceStructure> structures,
            List<Expression> response,
            Memory memory) {
        this.formula = specification.formula();
        this.memory = memory;
        this.structures = structures;
        List<Expression> used = new ArrayList<>(response);
        formula.predictors().forEach(used::add);
        used.addAll(response.isEmpty() ? List.of() : formula.strata);
        List<String> measured = Formula.names(used.stream())
                .filter(data.columnNames()::contains)
                .toList();
        formula.random.forEach(term -> used.addAll(term.group()));
        List<String> columns = Formula.names(used.stream())
                .filter(data.columnNames()::contains)
                .toList();
        LabelRows.check(data, columns, measured);
        whole = new Evaluator(formula.source, data, memory);
        frame = new Frame(whole, used, specification.weights());
        frame.checkCells(data, columns, measured);
    }

    public static Design build(
            ModelSpecification given, Table rows, Registry<CovarianceStructure> structures, Settings settings) {
        ModelSpecification specification = given.withFormula(given.formula().withoutDots(rows.columnNames()));
        Table data = specification.declarations().applyTo(rows);
        String link = specification.resolvedLink();
        Model model = specification.model();
        DesignBuilder builder = new DesignBuilder(
                specification,
                data,
                structures,
                responseParts(specification.formula()),
                new Memory(Optional.ofNullable(specification.declarations().usual())));
        Frame frame = builder.frame;
        Response response = builder.response(model);
        Likelihood likelihood = model.bind(response, link, settings);
        FixedPart fixed = new FixedPart(
                frame.columns(builder.formula.fixedTerms(model)), model.absorbsIntercept(), response.strata());
        List<RandomTerm> terms = builder.formula.random.stream()
                .map(term -> builder.randomTerm(term, specification))
                .toList();
        List<Warning> warnings = new ArrayList<>(frame.warnings());
        warnings.addAll(PredictorChecks.ofFormula(builder.formula, builder.memory.contrasts));
        if (!fixed.aliases.isEmpty()) {
            warnings.add(new Warning(
                    "dropped-columns",
                    "These fixed effects cannot be estimated and were dropped, because each is zero or "
                            + "a combination of earlier ones: " + String.join(", ", fixed.aliases.keySet()) + "."));
        }
        terms.forEach(term -> warnings.addAll(term.covariance().warnings()));
        warnings.addAll(Identifiability.check(likelihood, fixed, terms, frame.rowCount()));
        // A Poisson count has a finite best mean and no spread to lose.
        if (!model.traits().contains(Model.Trait.POISSON_VARIANCE)) {
            Identifiability.repeatedResponses(response, terms, frame.rowCount()).ifPresent(warnings::add);
        }
        frame.levels.putAll(builder.memory.levels);
        Learned learned = new Learned(
                builder.memory.constants,
                frame.levels,
                builder.memory.contrasts,
                fixed.names,
                fixed.terms,
                fixed.aliases,
                frame.referenceValues(builder.formula.predictors().toList()));
        return new EvaluatedDesign(
                new LearnedRecipe(builder.formula, model, link, learned),
                new EvaluatedDesign.Origin(specification, data, settings, List.of()),
                frame.rows,
                response,
                likelihood,
                fixed.columns,
                builder.offset(),
                terms,
                specification.effects(),
                List.copyOf(warnings));
    }

    /** The right side alone, for rows that need have no response. */
    static ModelColumns columns(LearnedRecipe recipe, Table data, Registry<CovarianceStructure> structures) {
        Model model = recipe.model();
        ModelSpecification specification = ModelSpecification.of(recipe.parsed(), model);
        Memory memory = new Memory(Optional.of(Contrasts.treatment()));
        memory.contrasts.putAll(recipe.learned().contrasts());
        DesignBuilder builder = new DesignBuilder(specification, data, structures, List.of(), memory);
        FixedPart fixed = new FixedPart(
                builder.frame.columns(builder.formula.fixedTerms(model)), model.absorbsIntercept(), Optional.empty());
        return ModelColumns.of(
                model,
                fixed.columns,
                builder.offset(),
                builder.formula.random.stream()
                        .map(term -> builder.randomTerm(term, specification))
                        .toList());
    }

    /** A call of something other than a formula function, such as cbind, joins columns for the model to interpret. */
    private static Optional<Expression.Call> wrapper(Formula formula) {
        return formula.response instanceof Expression.Call call && !Functions.NAMES.contains(call.function())
                ? Optional.of(call)
                : Optional.empty();
    }

    private static List<Expression> responseParts(Formula formula) {
        return wrapper(formula)
                .map(call -> call.arguments().stream()
                        .map(Expression.Argument::value)
                        .toList())
                .orElse(List.of(formula.response));
    }

    private Response response(Model model) {
        String label = formula.response.text();
        formula.fixed
                .variables()
                .filter(variable -> variable.text().equals(label))
                .findFirst()
                .ifPresent(variable -> {
                    throw formula.source.error(variable.position(), "The response cannot also be a predictor.");
                });
        Optional<Column> strata = Optional.empty();
        if (!formula.strata.isEmpty()) {
            if (!model.acceptsStrata()) {
                throw formula.source.error(
                        formula.strata.get(0).position(), "The " + model.name() + " family has no strata.");
            }
            strata = Optional.of(frame.grouping("strata", formula.strata));
        }
        for (Expression part : responseParts(formula)) {
            if (part instanceof Expression.Name name) {
                DataChecks.requireNoUnusedWord(whole.table, name.name(), frame.column(part));
            }
        }
        return new EvaluatedResponse(
                label,
                wrapper(formula).map(Expression.Call::function),
                responseParts(formula).stream().map(frame::column).toList(),
                frame.weights(),
                strata,
                frame.rowNumbers());
    }

    private double[] offset() {
        double[] offset = new double[frame.rowCount()];
        formula.offsets.forEach(part -> Vectors.add(offset, 1, frame.numbers(part)));
        return offset;
    }

    private RandomTerm randomTerm(RandomSpecification term, ModelSpecification specification) {
        Optional<Relationship> relationship =
                Optional.ofNullable(specification.relationships().get(term.groupName()));
        if (!structures.names().contains(term.structure())) {
            throw formula.source.error(
                    term.position(),
                    structures.names().isEmpty()
                            ? "No covariance structure is installed. Add the module dusky-covariance."
                            : Names.unknown("covariance structure", term.structure(), structures.names()));
        }
        Column group = frame.grouping(term.groupName(), term.group());
        if (group.levels().size() < 2) {
            throw new InputException(
                    Code.DATA,
                    "The group '" + group.name() + "' has only one level, '"
                            + group.levels().get(0) + "', so its variance cannot be estimated.");
        }
        CovarianceStructure structure = structures.named(term.structure());
        term.arguments().keySet().stream()
                .filter(name -> !structure.arguments().contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw formula.source.error(
                            term.position(),
                            Names.unknown(
                                    "argument of " + term.structure() + "() named",
                                    name,
                                    new TreeSet<>(structure.arguments())));
                });
        Table memberTable = specification.members().get(term.groupName());
        double[][] values;
        TermMatrix matrix;
        if (memberTable == null) {
            TermCoding coding = new TermCoding(term, structure.isOrdered(), frame, whole);
            values = coding.columns.array();
            matrix = TermMatrix.of(term, formula.source, coding);
        } else {
            Members members = new Members(memberTable, term.groupName());
            List<Column> named = term.columns().variables().map(frame::column).toList();
            if (named.isEmpty() || named.size() != term.columns().terms().size()) {
                throw formula.source.error(
                        term.position(),
                        "With a table of members, list before the bar the columns that name them, as in "
                                + "(female + male | block).");
            }
            values = Members.columns(named, members.identifiers, members.coefficients, frame::rowNumber);
            named.forEach(member -> members.checkGroups(member, group, frame::rowNumber));
            frame.levels.put(Members.key(term.groupName()), members.identifiers);
            memory.constants.put(Members.key(term.groupName()), members.coefficients);
            matrix = TermMatrix.of(term, formula.source, members);
        }
        return new EvaluatedTerm(
                group.name(),
                relationship.map(Relationship::levels).orElse(group.levels()),
                relationship.map(related -> codesIn(related, group)).orElseGet(group::codes),
                matrix.names(),
                values,
                term.structure(),
                structure.bind(matrix),
                relationship);
    }

    private int[] codesIn(Relationship relationship, Column group) {
        int[] codes = Levels.match(group, relationship.levels());
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] >= relationship.levels().size()) {
                throw new InputException(
                        Code.DATA,
                        "The level '" + group.cell(row) + "' of '" + group.name() + "', in row " + frame.rowNumber(row)
                                + ", is absent from its pedigree or relationship matrix.");
            }
        }
        return codes;
    }
}
