package org.ballast.schemas.mapping;

import java.time.Instant;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.AnswerRecord;
import org.ballast.avro.AnswerResultRecord;
import org.ballast.model.answer.Answer;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Activation;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;

/** Answers, and what becomes of them, to and from Avro. */
public final class AnswerMapping {
    private AnswerMapping() {}

    static AnswerRecord record(Answer answer) {
        return new AnswerRecord(
                answer.activation(),
                Labels.of(answer.status()),
                answer.reason(),
                InputMapping.issued(answer),
                answer.order(),
                answer.start(),
                answer.end());
    }

    static Answer answer(AnswerRecord record) {
        return new Answer(
                record.getActivation(),
                Fields.label(Answer.Status.class, "status", record.getStatus()),
                record.getReason(),
                InputMapping.issuedAt(record.getIssuedAt()),
                record.getOrder(),
                record.getStart(),
                record.getEnd());
    }

    public static AnswerResultRecord record(AnswerResult result) {
        return new AnswerResultRecord(
                result.activation(),
                result.unit(),
                result.start(),
                result.time(),
                Labels.of(result.status()),
                result.late(),
                result.stands(),
                result.reason());
    }

    public static AnswerResult result(AnswerResultRecord record) {
        return new AnswerResult(
                record.getActivation(),
                record.getUnit(),
                record.getStart(),
                record.getTime(),
                Fields.label(AnswerResult.Status.class, "status", record.getStatus()),
                record.getLate(),
                record.getStands(),
                record.getReason());
    }

    /** An activation as it goes to its provider. */
    public static ActivationRecord sent(Activation activation, Instant sentAt, Settings settings) {
        return ActivationRecord.newBuilder(ResultMapping.record(activation))
                .setSentAt(sentAt)
                .setAnswerBy(sentAt.plus(settings.answers().within()))
                .setValidUntil(activation.end())
                .build();
    }
}
