package org.ballast.dashboard.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import org.ballast.avro.SegmentRecord;
import org.ballast.avro.UpdateRecord;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.registry.AvroSerde;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonRecordsTest {
    private static final String PLAN =
            "{'subject':'bä','series':'plan','segments':[{'start':'2030-01-07T11:00+01:00','end':'2030-01-07 11:00:00+0000','value':5}]}";

    @BeforeAll
    static void trust() {
        AvroSerde.trustSchemas();
    }

    private static List<JsonRecords.Placed> read(String json, String charset) {
        return JsonRecords.read(
                json.replace('\'', '"').getBytes(Charset.forName(charset)), UpdateRecord.getClassSchema());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void oneRecordAListAndLinesAreReadWithTheirDefaults(String charset) {
        var expected = new UpdateRecord(
                "bä",
                "plan",
                null,
                0L,
                List.of(new SegmentRecord(
                        Instant.parse("2030-01-07T10:00:00Z"), Instant.parse("2030-01-07T11:00:00Z"), 5.0, null)),
                false);

        assertThat(read("\uFEFF" + PLAN, charset)).containsExactly(new JsonRecords.Placed("", expected));
        for (String two : List.of("[" + PLAN + "," + PLAN + "]", PLAN + "\r\n" + PLAN + "\r\n")) {
            assertThat(read(two, charset))
                    .containsExactly(
                            new JsonRecords.Placed("[0].", expected), new JsonRecords.Placed("[1].", expected));
        }
        assertThat(read(Json.of(JsonRecords.plain(expected)), charset).get(0).value())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'series'         | 'serie'                 | serie: unknown field 'serie'; did you mean 'series'?
            'series':'plan', | ``                      | series: is required
            5}               | '5'}                    | segments[0].value: must be a finite number, not "5"
            5}               | 1e999}                  | segments[0].value: must be a finite number
            5}               | NaN}                    | is not JSON
            5}               | 5,'value':6}            | Duplicate field 'value'
            +01:00           | ``                      | segments[0].start: must be a time with its offset
            2030-01-07T      | +999999999-01-07T       | segments[0].start: must be between 1971 and 2200
            'plan'           | 'plan','revision':1.5   | revision: must be a whole number, not 1.5
            'plan'           | 'plan','revision':1e19  | revision: must be a whole number
            'plan'           | 'plan','reset':'false'  | reset: must be true or false
            bä               | b\\ud800                | subject: must be Unicode text
            ]}               | ,null]}                 | segments[1]: must be an object, not null
            ]}               | ]                       | line 1, column
            """)
    void whatIsWrongIsNamed(String good, String bad, String message) {
        assertThatThrownBy(() -> read(PLAN.replace(good, bad), "UTF-8"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aCodePageIsRefusedAndNotGuessed() {
        assertThatThrownBy(() -> read(PLAN, "ISO-8859-1")).hasMessageContaining("UTF-8");
    }
}
