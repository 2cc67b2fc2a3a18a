package dev.dusky.formula;

import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;

/**
 * A number among a structure's arguments, as in {@code rr(x|g, d = 2)}.
 *
 * @param name empty if it is given by position
 */
record StructureNumber(int position, String name, double value) {
    /** Empty if the argument is anything but a number as written. */
    static Optional<StructureNumber> of(Expression.Argument argument) {
        Expression node = argument.value();
        double sign = 1;
        if (node instanceof Expression.Unary signed && signed.operator().equals("-")) {
            node = signed.operand();
            sign = -1;
        }
        return node instanceof Expression.Constant constant
                ? Optional.of(new StructureNumber(node.position(), argument.name(), sign * constant.value()))
                : Optional.empty();
    }

    void requireTakenBy(CovarianceStructure structure, Source source) {
        String wanted = structure
                .numberArgument()
                .orElseThrow(() -> source.error(
                        position,
                        structure.name() + "() takes no number."
                                + (structure.arguments().isEmpty()
                                        ? ""
                                        : " Its further arguments are formulas, each named once, as in "
                                                + Collections.min(structure.arguments()) + " = ~ 1.")));
        if (!name.isEmpty() && !name.equals(wanted)) {
            throw source.error(
                    position, Names.unknown("argument of " + structure.name() + "() named", name, Set.of(wanted)));
        }
    }
}
