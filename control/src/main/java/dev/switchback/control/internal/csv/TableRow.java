package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import java.util.function.Function;
import java.util.regex.Pattern;

/** One row of a {@link Table}. Every getter throws an {@link InputException} with the file and line. */
public final class TableRow {
    private static final Pattern FORMULA_ERROR = Pattern.compile("#(?:N/A|[A-Z/0]+[!?])");

    private final Table table;
    private final DelimitedText.Line line;

    TableRow(Table table, DelimitedText.Line line) {
        this.table = table;
        this.line = line;
    }

    /** The line of the file, from 1. */
    public long line() {
        return line.number();
    }

    /** Whether the table has the column, and this row a value in it. */
    public boolean has(Column column) {
        int position = table.position(column);
        return position >= 0 && !Table.isBlank(line.cell(position));
    }

    public String text(Column column) {
        if (!has(column)) {
            throw error("the row has no " + column.name(), "Fill it in, or start the row with # to pass over it");
        }
        String text = line.cell(table.position(column));
        if (FORMULA_ERROR.matcher(text).matches()) {
            throw error("the " + column.name() + " is the spreadsheet error " + text, "Mend its formula");
        }
        return text;
    }

    /** A cell as a parser reads it. */
    public <T> T parse(Column column, Function<String, T> parser) {
        String text = text(column);
        return table.sheet().source().at(line(), () -> parser.apply(text));
    }

    /** The node that a cell names. */
    public int node(Column column, Network network) {
        return parse(column, network::findNode);
    }

    /** A rate in its own unit, or the header's, or bit/s. */
    public double rateBps(Column column) {
        return amount(column, Amounts::rateBps);
    }

    /** A time in its own unit, or the header's, or ms. */
    public long timeNs(Column column) {
        return amount(column, Amounts::timeNs);
    }

    /** A link's delay one way, in ms: half of the time under a heading of round trips. */
    public double delayMs(Column column) {
        return delayMs(column, "");
    }

    /** The same, where a time for which the table has no unit is in {@code usualUnit}. */
    public double delayMs(Column column, String usualUnit) {
        long timeNs = amount(column, (text, unit) -> Amounts.timeNs(text, unit.isEmpty() ? usualUnit : unit));
        return timeNs / (table.heading(column).roundTrip() ? 2e6 : 1e6);
    }

    /** A cell as it was typed, with its line breaks. */
    public String lines(Column column) {
        text(column);
        return line.raw().get(table.position(column));
    }

    /** A cell with a decimal point and no thousands separators. */
    public String numeral(Column column) {
        return amount(column, (text, unit) -> text);
    }

    /** A length in its own unit, or the header's, or km. */
    public double lengthKm(Column column) {
        return amount(column, Amounts::lengthKm);
    }

    /** A fraction from 0 to 1, or a percentage. */
    public double fraction(Column column) {
        return amount(column, Amounts::fraction);
    }

    /** A number that is not negative; 5% is 0.05. */
    public double number(Column column) {
        return amount(column, (text, unit) -> text.endsWith("%") ? Units.ratio(text) : Amounts.number(text));
    }

    /** A whole number within bounds, both included. */
    public int integer(Column column, int min, int max) {
        String text = text(column);
        double number = Character.isDigit(text.charAt(0)) ? number(column) : Double.NaN;
        if (number != Math.rint(number) || number < min || number > max) {
            throw error(
                    "the " + column.name() + " is " + Spelling.quote(text),
                    "Give a whole number from " + min + " to " + max);
        }
        return (int) number;
    }

    /** A fault in this row. */
    public InputException error(String cause, String remedy) {
        return table.sheet().source().error(line(), cause, remedy);
    }

    private <T> T amount(Column column, java.util.function.BiFunction<String, String, T> parser) {
        return parse(
                column, text -> parser.apply(table.sheet().numeral(line, table.position(column)), table.unit(column)));
    }
}
