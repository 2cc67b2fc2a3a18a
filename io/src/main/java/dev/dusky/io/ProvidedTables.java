package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.io.spi.FileKind;
import dev.dusky.io.spi.TableFormat;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** Reads a table through the provider of its format. */
final class ProvidedTables {
    private ProvidedTables() {}

    static List<StoredColumn> read(FileKind kind, byte[] bytes, String name, ReadOptions options) {
        return ServiceLoader.load(TableFormat.class, TableFormat.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .filter(format -> format.kind() == kind)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Code.FILE, name + " is " + kind.description() + ". Reading it needs the module dusky-formats."))
                .read(bytes, name, Optional.ofNullable(options.encoding));
    }
}
