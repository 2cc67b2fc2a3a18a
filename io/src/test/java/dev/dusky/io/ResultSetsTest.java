package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Queries of a database in memory. */
class ResultSetsTest {
    private static Table query(String sql) throws SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:h2:mem:");
                Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            Table table = ResultSets.read(rows);
            assertThat(rows.isClosed()).isFalse();
            return table;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            cast(-7 as smallint);                     true;  -7
            cast(9007199254740993 as bigint);         true;  9007199254740993
            cast(1200.50 as decimal(8, 3));           true;  1200.5
            cast(0.1 as real);                        true;  0.1
            cast(0.30000000000000004 as double);      true;  0.30000000000000004
            cast(2 as double);                        true;  2
            cast('-Infinity' as double);              true;  -Inf
            cast('007' as char(8));                   false; 007
            'NA';                                     false; NA
            cast('long' as clob);                     false; long
            true;                                     false; TRUE
            date '2020-02-29';                        false; 2020-02-29
            timestamp '2020-03-01 09:30:00';          false; 2020-03-01T09:30
            """)
    void aValueKeepsItsTypeAndNullIsMissing(String value, boolean numeric, String cell) throws SQLException {
        Column column = query("select case when x = 1 then " + value + " end as \"v\" from system_range(1, 2)")
                .column("v");
        assertThat(column.isNumeric()).isEqualTo(numeric);
        assertThat(column.cell(0)).isEqualTo(cell);
        assertThat(column.isMissing(1)).isTrue();
    }

    @Test
    void blankTextAndNotANumberAreMissing() throws SQLException {
        Table table = query("select ' ' as a, cast('NaN' as double) as b");
        assertThat(table.column("A").isMissing(0)).isTrue();
        assertThat(table.column("B").numbers()).containsExactly(Double.NaN);
    }

    @Test
    void aQueryWithNoRowsKeepsItsColumns() throws SQLException {
        Table table = query("select 1 as a, 'x' as b where false");
        assertThat(table.columnNames()).containsExactly("A", "B");
        assertThat(table.rowCount()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            select X'01' as photo;      column 'PHOTO' holds a value of the type BINARY
            select array[1] as list;    column 'LIST'
            select 1 as a, 2 as a;      Two columns are named 'A'
            """)
    void whatIsNoTableIsRefusedByName(String sql, String cause) {
        assertThatThrownBy(() -> query(sql)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }
}
