package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.AtomicFiles;
import dev.dusky.request.Request;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The files that a command writes. They are checked before a long fit, so that they harm none of its others. */
final class OutputFiles {
    private OutputFiles() {}

    /** Refuses an output that cannot be written, that is one of the inputs, or that is named twice. */
    static void check(Request<?> request) {
        List<Path> outputs =
                request.wanted().outputs().stream().map(FileSources::path).toList();
        List<Path> inputs = FileSources.inputs(request);
        for (int i = 0; i < outputs.size(); i++) {
            Path output = outputs.get(i);
            AtomicFiles.checkWritable(output);
            if (inputs.stream().anyMatch(input -> Files.exists(input) && isSame(output, input))) {
                throw new InputException(
                        Code.SETTING, "Writing " + output + " would replace the data. Choose another name.");
            }
            if (outputs.subList(0, i).stream().anyMatch(earlier -> isSame(output, earlier))) {
                throw new InputException(
                        Code.SETTING, "--save and --report both name " + output + ". Give each its own file.");
            }
        }
    }

    static void write(String location, String page) {
        AtomicFiles.write(FileSources.path(location), page.getBytes(StandardCharsets.UTF_8));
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
            throw new InputException(
                    Code.SETTING, "Cannot write " + first + ": " + failure.getMessage() + ".", failure);
        }
    }
}
