package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Relationship;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Model;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** Applies one of a model's formulas to a table. */
final class FormulaBuilder {
    final Formula formula;
    final Frame frame;
    private final Predictor predictor;
    private final ModelSpecification specification;
    private final Registry<CovarianceStructure> structures;
    private final Memory memory;
    private final Evaluator whole;

    /**
     * Evaluates its variables.
     *
     * @param withResponse false for rows that need have none
     * @param isUsable whether the model's other formulas can use a row
     */
    FormulaBuilder(
            ModelSpecification specification,
            Predictor predictor,
            Table data,
            Registry<CovarianceStructure> structures,
            Memory memory,
            boolean withResponse,
            IntPredicate isUsable) {
        formula = specification.formulas().further().getOrDefault(predictor, specification.formula());
        this.predictor = predictor;
        this.specification = specification;
        this.memory = memory;
        this.structures = structures;
        whole = new Evaluator(formula.source, data, memory);
        List<Expression> used = new ArrayList<>(withResponse ? responseParts(formula) : List.of());
        formula.predictors().forEach(used::add);
        used.addAll(withResponse ? formula.strata : List.of());
        List<String> measured = Formula.names(used.stream())
                .filter(data.columnNames()::contains)
                .toList();
        formula.random.forEach(term -> used.addAll(term.group()));
        List<String> columns = Formula.names(used.stream())
                .filter(data.columnNames()::contains)
                .toList();
        LabelRows.check(data, columns, measured);
        frame = new Frame(whole, used, specification.weights(), isUsable);
        frame.checkCells(data, columns, measured);
    }

    /** The right side's columns, what was learned for them, and what the user should know. */
    record Built(FixedPart fixed, double[] offset, List<RandomTerm> terms, Learned learned, List<Warning> warnings) {}

    Built build(Model model) {
        return build(model, Optional.empty(), new BitSet());
    }

    Built build(Model model, Optional<Column> strata, BitSet silentRows) {
        FixedPart fixed =
                new FixedPart(frame.columns(formula.fixedTerms(model)), model.absorbsIntercept(), strata, silentRows);
        List<RandomTerm> terms = formula.random.stream().map(this::randomTerm).toList();
        List<Warning> warnings = new ArrayList<>(frame.warnings());
        warnings.addAll(PredictorChecks.ofFormula(formula, memory.contrasts));
        if (!fixed.aliases.isEmpty()) {
            warnings.add(new Warning(
                    "dropped-columns",
                    "These fixed effects cannot be estimated and were dropped, because each is zero or "
                            + "a combination of earlier ones: "
                            + fixed.aliases.keySet().stream()
                                    .map(predictor::qualify)
                                    .collect(Collectors.joining(", ")) + "."));
        }
        terms.forEach(term -> warnings.addAll(term.covariance().warnings()));
        frame.levels.putAll(memory.levels);
        Learned learned = new Learned(
                memory.constants,
                frame.levels,
                memory.contrasts,
                fixed.names,
                fixed.terms,
                fixed.aliases,
                frame.referenceValues(LearnedPlaces.otherPredictors(formula, memory)));
        return new Built(fixed, offset(), terms, learned, warnings);
    }

    /** A call of something other than a formula function, such as cbind, joins columns for the model to interpret. */
    private static Optional<Expression.Call> wrapper(Formula formula) {
        return formula.response instanceof Expression.Call call && !Functions.NAMES.contains(call.function())
                ? Optional.of(call)
                : Optional.empty();
    }

    private List<Expression> responseParts(Formula formula) {
        return wrapper(formula)
                .map(call -> call.function().equals("Surv") ? SurvivalArguments.ordered(whole, call) : call.parts())
                .orElse(List.of(formula.response));
    }

    Response response(Model model) {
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

    private RandomTerm randomTerm(RandomSpecification term) {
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

        CovarianceStructure structure = structures.named(term.structure());
        term.requireArgumentsOf(structure, formula.source);
        Table memberTable = specification.members().get(term.groupName());
        Optional<RandomTerm> overPlaces = new KernelCoding(term, structure, frame, group)
                .term(whole, relationship.isEmpty() && memberTable == null, predictor);
        if (overPlaces.isPresent()) {
            return overPlaces.get();
        }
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
        TermCovariance covariance = structure.bind(matrix);
        requireReplication(group, values.length, covariance);
        return new EvaluatedTerm(
                group.name(),
                relationship.map(Relationship::levels).orElse(group.levels()),
                relationship.map(related -> codesIn(related, group)).orElseGet(group::codes),
                matrix.names(),
                values,
                term.structure(),
                covariance,
                relationship,
                predictor);
    }

    /** One group tells of a covariance only if it has more coefficients than that has parameters, as a series does. */
    private static void requireReplication(Column group, int width, TermCovariance covariance) {
        if (group.levels().size() < 2 && width <= covariance.parameters().size()) {
            throw new InputException(
                    Code.DATA,
                    "The group '" + group.name() + "' has only one level, '"
                            + group.levels().get(0) + "', so its variance cannot be estimated.");
        }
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
