package dev.switchback.control.plan;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaTest {
    @Test
    void whatWeWriteFitsThePublishedSchema(@TempDir Path folder) throws IOException {
        PlanFile.write(Fixtures.plan(folder), folder.resolve("out.json"));

        assertThat(faults("plan", Files.readString(folder.resolve("out.json")))).isEmpty();
        assertThat(faults("plan", Fixtures.nestedPlanText())).isEmpty();
        assertThat(faults("plan", Fixtures.nestedPlanText().replace("\"pop\": true", "\"via\": \"m1\"")))
                .isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "version": 1       | "version": 3
            "tier"             | "teir"
            "label": 103       | "label": 3
            "label": 103,      | "label": 103, "pop": true,
            "weight": 0.75     | "weight": -1
            "carrier": "eth2"  | "carrier": "eth2", "notice": "south"
            """)
    void theSchemaRefusesWhatTheReaderRefuses(String good, String bad) throws IOException {
        assertThat(faults("plan", Fixtures.planText().replace(good, bad))).isNotEmpty();
    }

    @Test
    void aDeviceHasASchemaToo() throws IOException {
        assertThat(faults("device", DeviceFileTest.EVERY_KEY)).isEmpty();
        assertThat(faults("device", "{\"max_push\": 0}")).isNotEmpty();
    }

    private static List<?> faults(String format, String json) throws IOException {
        try (InputStream schema = PlanFile.class.getResourceAsStream(format + ".schema.json")) {
            return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                    .getSchema(schema)
                    .validate(json, InputFormat.JSON);
        }
    }
}
