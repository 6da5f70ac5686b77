package org.ballast.schemas.stage;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.GateRecord;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.topic.Topic;
import org.jspecify.annotations.Nullable;

/** What a {@link SolverService} needs to know: how records form jobs, and how a job is done. */
public interface Solver {
    /**
     * Names a job. The jobs of one process and area are decided in order of their frames, so once one is complete the
     * earlier ones are past.
     */
    record Key(String process, String area, Instant frameStart) {
        public static Key of(GateRecord gate, String area) {
            return new Key(gate.getProcess(), area, gate.getFrameStart());
        }
    }

    /** Gathers one job's records, on the service's polling thread, and then runs on a worker. */
    interface Job {
        void add(SpecificRecord record);

        /** The brief of the job once all its records have come, and null until then. */
        @Nullable
        BriefRecord complete();

        /** The time limit that the settings give it. */
        Duration timeLimit(Settings settings);

        /** The records to publish. */
        List<ProducerRecord<String, byte[]>> run(Settings settings, Duration timeLimit);
    }

    /** Topics with one partition count, in which a job's records share a partition number. */
    List<Topic<?>> inputs();

    /** The job that a record belongs to, or null if it is of no use to this solver. */
    @Nullable
    Key key(SpecificRecord record);

    Job newJob();
}
