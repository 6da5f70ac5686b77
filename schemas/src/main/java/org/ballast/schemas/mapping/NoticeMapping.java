package org.ballast.schemas.mapping;

import org.ballast.avro.NoticeRecord;
import org.ballast.model.decision.Notice;
import org.ballast.model.name.Labels;

/** Notices, to and from Avro. */
public final class NoticeMapping {
    private NoticeMapping() {}

    public static NoticeRecord record(Notice notice) {
        return new NoticeRecord(notice.time(), Labels.of(notice.kind()), notice.subject(), notice.detail());
    }

    public static Notice notice(NoticeRecord record) {
        return new Notice(
                record.getTime(),
                Fields.label(Notice.Kind.class, "kind", record.getKind()),
                record.getSubject(),
                record.getDetail());
    }
}
