package dev.dusky.formula;

import dev.dusky.internal.text.Names;
import java.util.List;

/** The sizes past which a formula is refused, so that none exhausts the stack, the heap or the user's patience. */
final class FormulaLimits {
    static final int LENGTH = 100_000;
    static final int NESTING = 100;
    static final int DEPTH = 500;
    static final int TERMS = 10_000;
    static final int PRODUCTS = 2_000_000;
    static final int RANDOM_TERMS = 1000;
    static final int LISTED_VALUES = 100_000;
    static final int DEGREE = 100;
    static final int TERM_COLUMNS = 5000;
    static final int COLUMNS = 10_000;

    private FormulaLimits() {}

    /** Refuses a count of things, such as "terms", that is past its limit. */
    static void require(double count, int limit, String things, Source source, int position) {
        if (count > limit) {
            throw source.error(
                    position,
                    "This needs at least " + Names.number(count) + " " + things + ", and the limit is " + limit + ".");
        }
    }

    /** Refuses an expression too deep to visit by recursion. */
    static void requireShallow(Expression root, Source source) {
        int depth = 0;
        for (List<Expression> level = List.of(root); !level.isEmpty(); depth++) {
            level = level.stream().flatMap(node -> node.parts().stream()).toList();
        }
        require(depth, DEPTH, "operations in a chain within one term", source, root.position());
    }
}
