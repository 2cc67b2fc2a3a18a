package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Relationships;
import dev.dusky.io.Tables;
import dev.dusky.request.Request;
import dev.dusky.request.Sources;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads a request's locations as files.
 *
 * @param in the data, if their location is {@code -}
 * @param options for the data alone
 */
record FileSources(InputStream in, ReadOptions options) implements Sources {
    private static final String STANDARD_INPUT = "-";

    @Override
    public Table data(String location) {
        return location.equals(STANDARD_INPUT) ? Tables.read(in, options) : Tables.read(path(location), options);
    }

    @Override
    public Table table(String location) {
        return Tables.read(path(location));
    }

    @Override
    public Relationship matrix(String location) {
        return Relationships.read(path(location));
    }

    /** The files that a request reads. Standard input may be redirected from one. */
    static List<Path> inputs(Request<?> request) {
        return request.inputs().stream()
                .map(location -> path(location.equals(STANDARD_INPUT) ? "/dev/stdin" : location))
                .toList();
    }

    static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException invalid) {
            throw new InputException(
                    Code.SETTING, "'" + name + "' cannot be a file's name here: " + invalid.getReason() + ".", invalid);
        }
    }
}
