package dev.dusky.request;

import dev.dusky.data.Table;
import dev.dusky.design.Relationship;

/** Reads what a request refers to. A location means whatever its front end wants: a file, say, or a cluster's path. */
public interface Sources {
    /** The rows to fit. */
    Table data(String location);

    /** A table that goes with them, such as a pedigree. */
    Table table(String location);

    /** A labelled matrix. */
    Relationship matrix(String location);
}
