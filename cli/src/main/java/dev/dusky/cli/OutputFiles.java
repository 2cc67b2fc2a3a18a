package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.internal.resources.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Checks, before a long fit, that its results can be written without harm to the command's other files. */
final class OutputFiles {
    private OutputFiles() {}

    /** Refuses an output that cannot be written, that is one of the inputs, or that is named twice. */
    static void check(List<Path> outputs, List<List<Path>> inputs) {
        for (int i = 0; i < outputs.size(); i++) {
            Path output = outputs.get(i);
            AtomicFiles.checkWritable(output);
            if (inputs.stream().flatMap(List::stream).anyMatch(input -> Files.exists(input) && isSame(output, input))) {
                throw new InputException("Writing " + output + " would replace the data. Choose another name.");
            }
            if (outputs.subList(0, i).stream().anyMatch(earlier -> isSame(output, earlier))) {
                throw new InputException("--save and --report both name " + output + ". Give each its own file.");
            }
        }
    }

    private static boolean isSame(Path first, Path second) {
        try {
            if (Files.exists(first) || Files.exists(second)) {
                return Files.exists(first) && Files.exists(second) && Files.isSameFile(first, second);
            }
            return first.getFileName().equals(second.getFileName())
                    && Files.isSameFile(
                            first.toAbsolutePath().getParent(),
                            second.toAbsolutePath().getParent());
        } catch (IOException failure) {
            throw new InputException("Cannot write " + first + ": " + failure.getMessage() + ".", failure);
        }
    }
}
