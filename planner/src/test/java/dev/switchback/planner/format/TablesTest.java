package dev.switchback.planner.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static final Network CLEAN = Network.builder()
            .link("Z\u00fcrich", "Bern", 2.5e9, 1.5, 1000)
            .link("Bern", "St. Gallen", 10e9, 2, 20)
            .build();
    private static final List<Demand> TWO = List.of(new Demand(0, 1, 2.5e6), new Demand(2, 0, 1e9));

    private Reading reading;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        reading = new Reading(folder);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "source,target,capacity,delay,weight\nZ\u00fcrich,Bern,2.5G,1.5,1000\nBern,St. Gallen,10G,2ms,20",
                "Metric\tTO\tFrom\tLatency [us]\tBandwidth_Mbps\n1000\tBern\tZ\u00fcrich\t1500\t2500\n20\tSt. Gallen\tBERN\t2000\t10 000",
                "Links from Z\u00fcrich to Bern;;;;\n;;;;\nsrc;dst;Capacity (Gbit/s);delay;weight\nZ\u00fcrich;Bern;2,5;1,5;1.000\n;;;;\nBern;St. Gallen;10;2;20\nTotal;;12,5;;",
                "from,to,capacity,delay,weight\n,-,[Gbps],us,\nZ\u00fcrich,Bern,\uff12.\uff15,1500,1000\nBern,St. Gallen,10,2000,20",
                "sep=|\nNode A|Node B|capacityGbps|delay in ms|IGP cost\nZ\u00fcrich|Bern|2.5|1.500|1'000\nBern|St. Gallen|10GE|2|20",
                "Backbone plan 2026\n,a,b,speed,One-way delay (s),weight,notes\n,Z\u00fcrich,Bern,\"2,500,000,000\",0.0015,\"1,000\",\"two\nlines\"\n# spare\n, Bern ,St.\u00a0Gallen,10G,2E-3,20.0,",
                "| from | to | Gbps | delay | weight |\n|---|---|---|---|---|\n| Z\u00fcrich | Bern | 2.5 | 1.5 | 1000 |\n| Bern | St. Gallen | 10 | 2 | 20 |",
                "from   to   capacity (Gbps)  delay weight\nZ\u00fcrich Bern 2.5 1.5 1000\nBern \"St. Gallen\"   10 2 20"
            })
    void dialectsMeanWhatTheCleanTableMeans(String text) {
        assertThat(reading.network(text)).isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void encodingsMeanTheSame(String charset) {
        String text =
                "source,target,capacity,delay,weight\r\nZ\u00fcrich,Bern,2.5G,1.5,1000\r\nBern,St. Gallen,10G,2,20\r\n";
        assertThat(NetworkFiles.of(reading.write("net", text.getBytes(Charset.forName(charset))))
                        .read()
                        .network())
                .isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        A,B,10G~B,C,10G                             | has no header with the columns source and target
        source,tagret~A,B                           | net:1: the header 'source, tagret' has no column 'target'
        source,target                               | holds no link
        source,target,capacity~A,B,2,5G             | net:2: the row has 4 cells, but the header has 3
        source,target,capacity~~A,B,0               | net:3: the link from 'A' to 'B' has a capacity of 0
        source,target,weight~A,B,-1                 | net:2: '-1' is not a number of 0 or more
        source,target,reverse_weight~A,B,0          | has a weight of 0
        source,target,capacity~A,B,#REF!            | the spreadsheet error #REF!
        source,target,capacity (MB/s)~A,B,10        | '10 MB/s' is not a rate in bits
        source,target,capacity (thousands)~A,B,10   | '10 thousands' is not a rate
        source;target;weight~A;B;1.000              | net:2: '1.000' is ambiguous
        source,target,capacity,Capacity~A,B,1G,2G   | two columns hold the capacity
        source,target,id~A,B,x~B,C,x                | net:3: the id 'x' is taken by line 2
        source,target~A,B~"B,C~C,D                  | net:3: a quotation mark opens here
        source,target~A,                            | net:2: the row has no target
        """)
    void faultyNetworksNameTheCause(String text, String message) {
        assertThatThrownBy(() -> reading.network(text.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"path\nA,1>B", "name,path\nx,\"A,1>B\"", "bandwidth;path\n1G;A,1>B"})
    void aTableOfOneKnownColumnFindsItsDelimiter(String text) {
        Column path = Column.required("path");
        assertThat(Table.read(reading.write("lsps", text), path))
                .extracting(row -> row.text(path))
                .containsExactly("A,1>B");
    }

    @Test
    void namesThatDifferOnlyInPunctuationAreTwoNodesWithAWarning() {
        assertThat(reading.input("source,target\nNew York,10.1.11.1\nNew-York,10.11.1.1")
                        .warnings())
                .singleElement()
                .asString()
                .endsWith("net:3: 'New-York' and 'New York' are taken as two nodes");
    }

    @Test
    void aDamagedWorkbookIsRefusedByName() {
        assertThatThrownBy(() -> reading.network("PK\3\4\24\0\6\0")).hasMessageContainingAll(".xlsx", "as CSV");
    }

    @Test
    void gapsAreFilledAndSlipsAreNamed() {
        NetworkInput input = reading.input("""
            source,target,capacity,weight,reverse_weight,owner
            A,B,1G,3,7,us
            B,C,3G,,,us
            C,C,9G,,,us
            C,A,,,,them
            """);
        assertThat(input.network().arc(1)).isEqualTo(new Link.Direction(1e9, 1, 7));
        assertThat(input.network().arc(4)).isEqualTo(new Link.Direction(2e9, 1, 1));
        assertThat(input.assumptions())
                .contains(
                        "capacity: 2 Gbit/s, the median of the known ones, on 1 of 3 links",
                        "weight: 1 on 2 of 3 links");
        assertThat(String.join("\n", input.warnings()))
                .contains("ignored the column 'owner'", "net:4: dropped a self-loop at 'C'");
    }

    @Test
    void gravityFollowsItsSeedAndStaysWithinParts() {
        String text = Reading.TRIANGLE + "Lima,Quito\n";
        List<Demand> first = NetworkFiles.ofText("net", text).read().demands();
        assertThat(first)
                .hasSize(6 + 2)
                .isEqualTo(NetworkFiles.ofText("net", text).seed(1).read().demands());
        assertThat(first)
                .isNotEqualTo(NetworkFiles.ofText("net", text).seed(2).read().demands());
        // Every demand has a link of its own, of the usual 10 Gbit/s.
        assertThat(first.stream().mapToDouble(Demand::rateBps).max().orElseThrow())
                .isCloseTo(5e9, within(1.0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "source,target,rate\nRome,Oslo,1G\nOslo,Bern,2.5M\nBern,Rome,0\nBern,Bern,5G",
                "Traffic (Mbps);From;To\n2;oslo;BERN\n1 000;Rome;Oslo\n0,5;Oslo;Bern",
                ",Oslo,Bern,Rome\nOslo,x,2.5M,\nBern,0,-,0\nRome,1G,0,0",
                "Traffic from row to column\n\nMbit/s;Rome;Bern;Oslo;Total\nOslo;;2,5;;2,5\nRome;;;1000;1000\nTotal;0;2,5;1000;1002,5",
                ",from\\to,Oslo,Bern\n,Oslo,0,2500000\n,Rome,1e9,0",
                "     Oslo Bern Rome\nOslo 0 2.5M 0\nRome 1G 0 0",
                "{\"demands\": {\"Oslo\": {\"Bern\": 2500000}, \"Rome\": {\"Oslo\": \"1G\"}}}",
                "[{\"from\": \"Oslo\", \"to\": \"Bern\", \"rate_mbps\": 2.5}, [\"Rome\", \"Oslo\", 1e9]]",
                "DEMANDS 2\nlabel src dest bw\nd0 2 0 1000000\nd1 0 1 2500"
            })
    void demandsInEveryShapeAgree(String text) {
        assertThat(reading.demands(text).demands()).isEqualTo(TWO);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        source,target,rate~Oslo,Bern,1G~Rom,Bern,1G   | demands:3: the network has no node 'Rom'. The nearest is 'Rome'
        ,Oslo,Bern,Rom~Oslo,0,1,1                     | demands:1: the network has no node 'Rom'
        ,Oslo,Bern~Oslo,0,1,5                         | demands:2: '5' has no node's name above it
        ,Oslo,Bern~Oslo,0,1~Oslo,0,2                  | demands:3: 'Oslo' stands twice
        source,target~Oslo,Bern                       | has no column 'rate'
        Oslo,Bern,1G~Bern,Rome,1G                     | has neither a header
        source,target,rate,class~Oslo,Bern,1G,8       | demands:2: the class is '8'
        source,target,rate~Oslo,Bern,0                | holds no traffic
        graph [ ]                                     | holds a network, not demands
        DEMANDS 2~d0 0 1 5                            | announces 2 demands, but 1 follow
        DEMANDS 1~d0 0 3 5                            | demands:2: '3' is not the number of one of the network's 3 nodes
        """)
    void faultyDemandsNameTheCause(String text, String message) {
        assertThatThrownBy(() -> reading.demands(text.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void classesOfOnePairStayApartAndCountOnce() {
        NetworkInput input = reading.demands("source,target,rate,class\nOslo,Bern,1G,5\nOslo,Bern,2G,\n");
        assertThat(input.demands()).containsExactly(new Demand(0, 1, 2e9), new Demand(0, 1, 1e9, 5));
        assertThat(Inspection.of(input).demands()).isEqualTo(1);
    }

    @Test
    void aFolderOrATimeColumnIsASeriesWhoseMeanIsTheDemand() {
        reading.write("day/1.csv", "source,target,rate\nOslo,Bern,4G\n");
        reading.write("day/2.csv", ",Oslo,Bern\nOslo,,2G\nBern,1G,\n");
        reading.write("day/.DS_Store", "\0");
        NetworkInput folder = NetworkFiles.ofText("net", Reading.TRIANGLE)
                .demands(reading.folder().resolve("day"))
                .read();
        assertThat(folder.demands()).containsExactly(new Demand(0, 1, 3e9), new Demand(1, 0, 0.5e9));
        assertThat(reading.demands("time,from,to,rate\n8:00,Oslo,Bern,4G\n9:00,Oslo,Bern,2G\n9:00,Bern,Oslo,1G")
                        .matrices())
                .hasSize(2)
                .isEqualTo(folder.matrices());
    }

    @Test
    void risksTakeLinksByEndsOrId() {
        NetworkFiles files = NetworkFiles.ofText("net", Reading.TRIANGLE);
        Path risks = reading.write(
                "risks", "SRLG;Link;Probability (%);Conditional probability\nduct;Bern:Oslo;0,5;\nDuct;2;;0,25\n");
        assertThat(files.risks(risks).read().network().risks())
                .containsExactly(new Risk("duct", 0.005, List.of(new Risk.Member(0, 1), new Risk.Member(2, 0.25))));
        reading.write("risks", "risk,link,probability\nduct,link=0,0.1\nduct,link=1,0.2\n");
        assertThatThrownBy(files::read).hasMessageContaining("risks:3: the risk 'duct' has two probabilities");
    }
}
