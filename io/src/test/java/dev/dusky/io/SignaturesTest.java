package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignaturesTest {
    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PAR1",
                "PARE",
                "$FL2",
                "$FL3",
                "ORC",
                "CDF",
                "BZh9",
                "ARROW1",
                "FEA1",
                "RDX3",
                "X",
                "A",
                "B",
                "MATLAB ",
                "%PDF-",
                "r",
                "HEADER RECORD",
                "SQLite format 3",
                "SPSS PORT FILE",
                "<stata_dta>"
            })
    void aColumnsNameIsNoMark(String title) {
        for (String text : List.of(title + ",y\n1,PAR1", title + "\ty\r\n2\t3\r\n", title + "\n3\n2\n1\n")) {
            assertThat(Signatures.kind(bytes(text))).isEmpty();
            assertThatCode(() -> Signatures.requireReadable(bytes(text), "a")).doesNotThrowAnyException();
        }
    }

    static Stream<List<String>> refused() {
        return Stream.of(
                List.of("X\n\0\0\0\3", ".rds"),
                List.of("A\n3\n262658\n197888\n", ".rds"),
                List.of("RDX3\nX\n\0", ".RData"),
                List.of("BZh91AY&SY", "bzip2"),
                List.of("\u00fd7zXZ\0", "xz"),
                List.of("(\u00b5/\u00fd", "zstd"),
                List.of("ARROW1\0\0", "Feather"),
                List.of("ASCII SPSS PORT FILE                    ".repeat(5), ".por"),
                List.of("\0".repeat(12) + "\u00c2\u00ea\u0081c", "catalog"),
                List.of("**COMPRESSED** **COMPRESSED** ", "CPORT"),
                List.of("SQLite format 3\0", "SQLite"),
                List.of("\u0089HDF\r\n", "HDF5"),
                List.of("MATLAB 5.0 MAT-file", ".mat"),
                List.of("\u0080\4\u0095", "pickle"),
                List.of("%PDF-1.7", "PDF"),
                List.of("n\2\1\0", "Stata 7"));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void refusesByName(List<String> markAndName) {
        assertThatThrownBy(
                        () -> Tables.read(new ByteArrayInputStream(bytes(markAndName.get(0))), ReadOptions.defaults()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(markAndName.get(1));
    }

    @Test
    void namesTheModuleThatAFormatNeeds() {
        assertThatThrownBy(() -> Tables.read(new ByteArrayInputStream(bytes("PAR1\u0015\4")), ReadOptions.defaults()))
                .hasMessageContainingAll("Parquet", "dusky-formats");
    }
}
