package dev.switchback.planner.interdomain;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Csv;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The table of offers that people type and that {@code bypass request} writes. Thread-safe. */
public final class OfferFile {

    private static final Column CAPACITY = Column.CAPACITY.asRequired();
    private static final Column ID = Column.optional("id", "offer", "name");
    private static final Column COST = Column.optional("cost", "price");
    private static final Column NEIGHBOR = Column.optional("neighbor", "neighbour", "provider", "peer");
    private static final Column RISKS = Column.optional("risks", "risk", "srlg", "srlgs");

    private OfferFile() {}

    /**
     * Reads offers, and checks that their ends are nodes of a network. An offer with no delay gets 1 ms. Names of
     * neighbours and risk groups are matched in any letter case, and are spelt as in the network or else as in the
     * first row that has them.
     *
     * @param file a table with the columns {@code source}, {@code target} and {@code capacity}, and at most 10,000 rows
     * @param network the borrowing network
     * @throws dev.switchback.control.plan.InputException with the line, if the file is faulty or names an unknown node
     */
    public static List<Offer> read(Path file, Network network) {
        return read(file, name -> network.nodeName(network.findNode(name)), network.risks());
    }

    /**
     * Reads offers as {@link #read(Path, Network)} does, without checking their ends.
     *
     * @throws dev.switchback.control.plan.InputException with the line, if the file is faulty
     */
    public static List<Offer> read(Path file) {
        return read(file, name -> name, List.of());
    }

    private static List<Offer> read(Path file, Function<String, String> node, List<Risk> knownRisks) {
        UnaryOperator<String> neighbor = firstSpelling(List.of());
        UnaryOperator<String> risk =
                firstSpelling(knownRisks.stream().map(Risk::name).toList());
        Map<List<String>, Offer> offers = new LinkedHashMap<>();
        for (TableRow row :
                Table.read(file, Column.SOURCE, Column.TARGET, CAPACITY, Column.DELAY, COST, NEIGHBOR, RISKS, ID)) {
            Offer offer = new Offer(
                    row.has(ID) ? text(row.text(ID)) : "offer-" + (offers.size() + 1),
                    row.parse(Column.SOURCE, name -> node.apply(text(name))),
                    row.parse(Column.TARGET, name -> node.apply(text(name))),
                    row.rateBps(CAPACITY),
                    row.has(Column.DELAY) ? row.delayMs(Column.DELAY) : 1,
                    row.has(COST) ? row.number(COST) : 1,
                    row.has(NEIGHBOR) ? neighbor.apply(text(row.text(NEIGHBOR))) : "neighbor",
                    row.has(RISKS)
                            ? Arrays.stream(text(row.text(RISKS)).split("[;,|]", -1))
                                    .map(String::strip)
                                    .filter(name -> !name.isEmpty())
                                    .map(risk)
                                    .toList()
                            : List.of());
            if (offer.source().equals(offer.target()) || offer.capacityBps() <= 0) {
                throw row.error("this offer carries nothing", "Give it two different ends and a capacity above 0");
            }
            if (offers.put(List.of(offer.neighbor(), offer.id()), offer) != null) {
                throw row.error(
                        "the id " + Spelling.quote(offer.id()) + " is there twice",
                        "Give each offer of a neighbor its own");
            }
            if (offers.size() > Limits.OFFERS) {
                throw Limits.exceeded(Limits.OFFERS, "offers").at(file, row.line());
            }
        }
        return List.copyOf(offers.values());
    }

    /**
     * Writes offers as CSV. The file appears whole or not at all.
     *
     * @param offers one for each row
     * @param file is replaced if it exists
     * @throws dev.switchback.control.plan.InputException if it cannot be written
     */
    public static void write(List<Offer> offers, Path file) {
        StringBuilder csv = new StringBuilder("source,target,capacity,delay,cost,neighbor,risks,id\n");
        for (Offer offer : offers) {
            csv.append(Csv.line(
                    cell(offer.source()),
                    cell(offer.target()),
                    rounded(offer.capacityBps()).doubleValue(),
                    rounded(offer.delayMs()).toPlainString() + "ms",
                    rounded(offer.cost()).doubleValue(),
                    cell(offer.neighbor()),
                    cell(String.join("|", offer.risks())),
                    cell(offer.id())));
        }
        AtomicFiles.write(file, csv.toString());
    }

    private static UnaryOperator<String> firstSpelling(List<String> known) {
        Map<String, String> spellings = new HashMap<>();
        known.forEach(name -> spellings.putIfAbsent(Spelling.fold(name), name));
        return name -> spellings.computeIfAbsent(Spelling.fold(name), unused -> name);
    }

    private static BigDecimal rounded(double number) {
        return BigDecimal.valueOf(number).round(MathContext.DECIMAL64).stripTrailingZeros();
    }

    /** {@link Csv} puts an apostrophe before a formula. A leading space or apostrophe needs one too, to be read back. */
    private static String cell(String text) {
        return text.matches("(?s)['\\s].*") ? "'" + text : text;
    }

    private static String text(String cell) {
        return cell.matches("(?s)'['\\s].*") || (cell.startsWith("'") && Csv.isFormula(cell.substring(1)))
                ? cell.substring(1)
                : cell;
    }
}
