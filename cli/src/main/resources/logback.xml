<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.ballast" level="${BALLAST_LOG:-INFO}"/>
  <!-- Libraries are silent unless asked: Ballast reports their failures in its own words. -->
  <root level="${BALLAST_LIBRARY_LOG:-OFF}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
