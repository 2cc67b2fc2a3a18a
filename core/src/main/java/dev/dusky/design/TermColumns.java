package dev.dusky.design;

import dev.dusky.data.Table;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The columns Z whose coefficients vary over the levels of a group, as a covariance structure sees them. */
public interface TermColumns {
    /** The term as the formula has it, for messages. */
    String label();

    /** The coefficients' names. */
    List<String> names();

    /**
     * Each coefficient's occasion: its level if the term has one factor, and otherwise its name. Empty if the
     * coefficients are members.
     */
    default List<String> occasions() {
        return names();
    }

    /** Each column's root mean square; zero for an occasion without data, which only an ordered structure sees. */
    double[] scales();

    /** The upper triangular T for which the columns of Z T are orthogonal with mean square one, or else zero. */
    double[][] whitening();

    /** A row for each coefficient: its occasion's values of the term's variables, or its member's traits. */
    Table coefficients();

    /** For each coefficient, the first that can share a level with it; zero unless groups have different members. */
    int[] sequences();

    /** The number that follows the term; empty if the user left it out. */
    default OptionalDouble number() {
        return OptionalDouble.empty();
    }

    /** The columns that one of the structure's formulas gives for some rows; empty if the user left it out. */
    Optional<Table> evaluate(String argument, Table rows);
}
