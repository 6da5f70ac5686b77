package org.ballast.sequencer.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class SortedRecordsTest {
    private static List<Object> content(SortedRecords.Dated dated) {
        var record = dated.record();
        return Arrays.asList(
                dated.time(),
                record.topic(),
                record.partition(),
                record.offset(),
                record.key(),
                Arrays.toString(record.value()),
                List.of(record.headers().toArray()));
    }

    @Test
    void manyRunsMergeToWhatAStableSortInMemoryGives() {
        var random = new Random(1);
        var all = new ArrayList<SortedRecords.Dated>();
        var taken = new ArrayList<List<Object>>();
        try (var sorted = new SortedRecords(20_000)) {
            for (int offset = 0; offset < 3000; offset++) {
                byte[] value = new byte[random.nextInt(200)];
                random.nextBytes(value);
                var record = new ConsumerRecord<>(
                        "topic" + offset % 2,
                        offset % 3,
                        offset,
                        offset % 5 == 0 ? null : "clé" + offset,
                        offset % 7 == 0 ? null : value);
                if (offset % 4 == 0) {
                    record.headers().add("id", value).add("empty", null);
                }
                all.add(new SortedRecords.Dated(Instant.ofEpochMilli(random.nextInt(100)), record));
                sorted.add(all.get(offset).time(), record);
            }
            while (sorted.peek() != null) {
                taken.add(content(sorted.take()));
            }
        }

        assertThat(taken)
                .isEqualTo(all.stream()
                        .sorted(Comparator.comparing(SortedRecords.Dated::time))
                        .map(SortedRecordsTest::content)
                        .toList());
    }
}
