package dev.switchback.control.internal.csv;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CsvTest {
    @Test
    void cellsAreQuotedAsRfc4180Says() {
        assertThat(Csv.line("", "A:B", null, "a,b", "say \"hi\"", "two\nlines", 1e10, -0.5, 7L))
                .isEqualTo(",A:B,,\"a,b\",\"say \"\"hi\"\"\",\"two\nlines\",10000000000,-0.5,7\n");
    }

    @Test
    void noTextBecomesAFormulaWhicheverSeparatorASpreadsheetExpects() {
        assertThat(Csv.line("=1+1", " @x", "-2", "a;=1", "a\t=1", "'s-Hertogenbosch"))
                .isEqualTo("'=1+1,' @x,'-2,\"a;=1\",\"a\t=1\",'s-Hertogenbosch\n");
    }
}
