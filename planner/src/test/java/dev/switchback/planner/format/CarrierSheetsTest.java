package dev.switchback.planner.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.Planner;
import dev.switchback.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CarrierSheetsTest {
    private static final Path EXAMPLE = Needs.checkout().resolve("examples/carrier");

    private Reading reading;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        reading = new Reading(folder);
    }

    private static NetworkInput backbone() {
        return NetworkFiles.of(EXAMPLE.resolve("circuits.csv"))
                .demands(EXAMPLE.resolve("traffic.csv"))
                .read();
    }

    /** A workbook of sheets given as name, CSV, name, CSV. Bare numbers become numeric cells. */
    private Path workbook(String... sheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            for (int i = 0; i < sheets.length; i += 2) {
                Worksheet sheet = book.newWorksheet(sheets[i]);
                List<String> rows = sheets[i + 1].lines().toList();
                for (int row = 0; row < rows.size(); row++) {
                    String[] cells = rows.get(row).split(",", -1);
                    for (int column = 0; column < cells.length; column++) {
                        fill(sheet, row, column, cells[column]);
                    }
                }
            }
        }
        return reading.write("book.xlsx", bytes.toByteArray());
    }

    private static void fill(Worksheet sheet, int row, int column, String cell) {
        if (cell.startsWith("=")) {
            sheet.formula(row, column, cell.substring(1));
        } else if (cell.matches("[\\d.]+%")) {
            sheet.value(row, column, new BigDecimal(cell.replace("%", "")).movePointLeft(2));
            sheet.style(row, column).format("0.0%").set();
        } else if (cell.matches("-?[\\d.]+")) {
            sheet.value(row, column, new BigDecimal(cell));
        } else if (!cell.isEmpty()) {
            sheet.value(row, column, cell.replace('~', '\n'));
        }
    }

    @Test
    void theBackboneOpensAsItWasTyped() {
        NetworkInput input = backbone();
        Network network = input.network();
        assertThat(input.warnings()).isEmpty();
        assertThat(network.links())
                .hasSize(45)
                .filteredOn(link -> link.members() == 2)
                .hasSize(16);
        Link link = network.links().get(9);
        assertThat(List.of(link.id(), link.forward(), link.reverse(), link.minLinks()))
                .containsExactly(
                        "CKT-1010", new Link.Direction(200e9, 4.3, 86), new Link.Direction(200e9, 4.3, 126), 1);
        assertThat(network.risks()).hasSize(9);
        assertThat(network.risks().get(network.findRisk("fra-entry-west")).members())
                .extracting(Risk.Member::link)
                .containsExactly(2, 20);
        assertThat(input.demands())
                .hasSize(112)
                .contains(new Demand(network.findNode("lon-pe1"), network.findNode("ams-pe1"), 3.3e9, 5));
        assertThat(input.columns())
                .extracting(ColumnUse::heading, ColumnUse::column)
                .contains(tuple("IS-IS metric Z-A", "reverse_weight"), tuple("Busy hour Gbps", "rate"));
    }

    @ParameterizedTest
    @CsvSource({"Circuits, Traffic", "Sheet2, Sheet1"})
    void aWorkbookGivesWhatItsSheetsGiveAsCsv(String links, String demands) throws IOException {
        Path book = workbook(
                demands,
                Files.readString(EXAMPLE.resolve("traffic.csv")),
                "Read me",
                "Ask the planning team",
                links,
                "Backbone circuits\n\n" + Files.readString(EXAMPLE.resolve("circuits.csv")));
        NetworkInput input = NetworkFiles.of(book).read();
        assertThat(input.network()).isEqualTo(backbone().network());
        assertThat(input.demands()).isEqualTo(backbone().demands());
        assertThat(input.warnings()).singleElement().asString().endsWith("ignored the sheet 'Read me'");
    }

    @Test
    void theExampleWorkbookHoldsTheExampleTables() {
        NetworkInput book = NetworkFiles.of(EXAMPLE.resolve("backbone.xlsx")).read();
        assertThat(book.network())
                .isEqualTo(NetworkFiles.of(EXAMPLE.resolve("circuits.csv"))
                        .nodes(EXAMPLE.resolve("routers.csv"))
                        .read()
                        .network());
        assertThat(book.demands()).isEqualTo(backbone().demands());
        assertThat(book.warnings()).isEmpty();
    }

    @Test
    void aWorkbookHoldsRoutersAndRisksAndNamesTheRowOfAFault() throws IOException {
        reading.write("slow.json", "{\"switchover_base\": \"20ms\"}");
        Network network = NetworkFiles.of(workbook(
                        "Links",
                        "from,to,delay,SRLG\nA,B,1.234,x~y\nB,C",
                        "Routers",
                        "Router,Lat,Long,Site,Device,Transit\na,51.5,-0.13,London,slow.json,no",
                        "Ducts",
                        "Duct,Circuit,Probability (%)\nx,B:C,0.5%"))
                .read()
                .network();
        assertThat(network.arc(0).delayMs()).isEqualTo(1.234);
        assertThat(network.nodes().get(0))
                .extracting(Node::location, Node::site, Node::noTransit)
                .containsExactly(new Node.Location(51.5, -0.13), "London", true);
        assertThat(Devices.IDEAL.withThoseOf(network).of(0).timing().switchoverBaseNs())
                .isEqualTo(20_000_000);
        assertThat(network.risks())
                .extracting(
                        Risk::name, Risk::probability, risk -> risk.members().size())
                .containsExactly(tuple("x", 0.005, 2), tuple("y", null, 1));
        assertThatThrownBy(
                        NetworkFiles.of(workbook("Links", "\nfrom,to,capacity,notes\nA,B,1G,a~b\n\nB,C,=C3*2"))::read)
                .hasMessageContaining("book.xlsx[Links]:5: the capacity is the spreadsheet error #UNCALCULATED!");
    }

    @Test
    void aWorkbookThatIsTooLargeOrCutShortIsRefused() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("[Content_Types].xml"));
            zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
            byte[] mib = new byte[1 << 20];
            for (int i = 0; i <= Limits.WORKBOOK_MIB; i++) {
                zip.write(mib);
            }
        }
        assertThatThrownBy(NetworkFiles.of(reading.write("big.xlsx", bytes.toByteArray()))::read)
                .hasMessageContaining("limit of 128 MiB");
        byte[] whole = Files.readAllBytes(workbook("Links", Reading.TRIANGLE));
        assertThatThrownBy(NetworkFiles.of(reading.write("cut.xlsx", Arrays.copyOf(whole, whole.length / 2)))::read)
                .hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A-End Router,Z-End Router,A site,Z site,Port speed,Route length (km),Metric (A->Z),Metric (Z->A),TE metric~A,B,x,y,100GE x 2,400,3,7,9",
                "Device A,Device B,Capacity (Gbps),Bundle members,RTT (ms),OSPF cost A to B,OSPF cost B to A~A,B,200,2,4,3,7",
                "a_host;z_host;bandwidth;Span km;A-end metric;Z-end metric;Oper status~A;B;2 \u00d7 100 Gbit/s;400;3;7;Up~A;B;TBC;;;;Planned (Q3)",
                "source,target,capacity,latency (RTT ms),isis_metric_az,isis_metric_za~A,B,2x100G,4,3,7"
            })
    void otherCarriersHeadingsMeanTheSame(String text) {
        assertThat(reading.network(text.replace('~', '\n')).links())
                .containsExactly(new Link(
                        "0", 0, 1, new Link.Direction(200e9, 2, 3), new Link.Direction(200e9, 2, 7), 2, 1, null, null));
    }

    @Test
    void aColumnIsNamedByHand() {
        String text = "near,far,metric,Kosten,status\nA,B,1,5,amber\n";
        Supplier<NetworkFiles> files = () -> NetworkFiles.ofText("net", text)
                .column("source", "near")
                .column("target", "far")
                .column("status", "");
        assertThat(files.get()
                        .column("weight", "kosten")
                        .read()
                        .network()
                        .arc(0)
                        .weight())
                .isEqualTo(5);
        assertThatThrownBy(files.get().column("weight", "Costen")::read)
                .hasMessageContaining("the nearest heading is 'Kosten'");
        assertThatThrownBy(() -> files.get().column("wieght", "Kosten"))
                .hasMessageContaining("no table has a column 'wieght'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        source,target,status~A,B,amber                            | net:2: the status 'amber' does not say
        source,target,capacity,members~A,B,2x10G,4                | net:2: the capacity has 2 members
        source,target,members,min_links~A,B,2,3                   | net:2: the link needs 3 members, but has 2
        source,target,bfd~A,B,off                                 | every link runs it here
        source,target,capacity,id~A,B,1G,"x~B,C,1G,y~C,A,1G,"z"   | net:2: a quotation mark opens here
        source,target,capacity,id~A,B,1G,"x~B,C,1G,y"~C,A,1G,z    | net:2: a quotation mark opens here
        source,target~A,B~B,C~~source,target,rate~A,C,1G          | net:5: a second table starts here
        source,target,delay,cost~A,B,1,1~~source,target,rate~A,B,1 | net:4: a second table starts here
        provider: clab~nodes: [r1, r2]~links: [r1-r2]             | is a netlab topology
        <network version="6"><node id="1"/><layer/></network>     | is a Net2Plan design
        {"network": {"routers": [], "links": []}}                 | is an AalWiNes network
        digraph g { a -> b }                                      | is a Graphviz (DOT) graph
        """)
    void faultsNameTheirCause(String text, String message) {
        assertThatThrownBy(() -> reading.network(text.replace('~', '\n'))).hasMessageContaining(message);
    }

    @Test
    void anMrtDumpIsRefusedByName() {
        byte[] dump = {0x56, 0x35, 0x55, 0x00, 0, 13, 0, 1, 0, 0, 3, 20, 1, 2};
        assertThatThrownBy(NetworkFiles.of(reading.write("rib", dump))::read)
                .hasMessageContaining("is an MRT routing dump");
    }

    @Test
    void aLinkOutOfServiceIsLeftOutWithANoteAndTimersAreKept() {
        NetworkInput input = NetworkFiles.ofText("net", "id,from,to,status,bfd\nx,A,B,live,3 x 50ms\ny,A,B,Ceased,\n")
                .risks(reading.write("risks", "risk,link\nduct,x;y\n"))
                .read();
        assertThat(input.network().links()).extracting(Link::bfd).containsExactly(new Link.Timers(50_000_000, 3));
        assertThat(input.network().risks()).containsExactly(new Risk("duct", null, List.of(new Risk.Member(0, 1))));
        assertThat(input.assumptions()).contains("status: left out as not in service: y A:B (Ceased)");
    }

    @Test
    void aMisspeltCustomerIsAnErrorAndAnotherRouterAWarning() {
        NetworkFiles files = NetworkFiles.ofText("net", Reading.TRIANGLE);
        assertThat(files.nodes(reading.write("nodes", "name,site\nLima,Peru\n"))
                        .read()
                        .warnings())
                .hasSize(1);
        assertThatThrownBy(files.nodes(reading.write("nodes", "name,transit\nOslu,no\n"))::read)
                .hasMessageContaining("nodes:2: the network has no node 'Oslu'. The nearest is 'Oslo'");
    }

    @Test
    void demandsMayHaveRemarksClassNamesAndAForgottenUnit() {
        NetworkInput remarks = reading.demands(",Oslo,Bern,Remarks\nOslo,0,1G,busy\nBern,2G,0,\nSource: billing\n");
        assertThat(remarks.demands()).containsExactly(new Demand(0, 1, 1e9), new Demand(1, 0, 2e9));
        assertThat(remarks.warnings()).hasSize(2);
        assertThat(reading.demands("from,to,rate,DSCP\nOslo,Bern,1G,46\nOslo,Bern,1G,AF41\nOslo,Bern,1G,best effort\n")
                        .demands())
                .extracting(Demand::trafficClass)
                .containsExactly(0, 4, 5);
        assertThat(reading.demands("source,target,rate\nOslo,Bern,40\n").warnings())
                .singleElement()
                .asString()
                .contains("only 40 bit/s");
    }

    @Test
    void aPlanKeepsAllOfIt() {
        reading.write("slow.json", "{\"switchover_base\": \"20ms\", \"max_push\": 3}");
        Plan plan = Planner.plan(
                "ti-lfa",
                NetworkFiles.ofText("net", "from,to,members,min links,bfd\nA,B,3,2,3.3ms:4\nB,C\n")
                        .nodes(reading.write("nodes", "name,site,device,transit\nA,north,slow,no\n"))
                        .read()
                        .problem("links"));
        PlanFile.write(plan, reading.folder().resolve("plan.json"));
        assertThat(PlanFile.read(reading.folder().resolve("plan.json")).network())
                .isEqualTo(plan.network());
    }
}
