<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.ballast</groupId>
    <artifactId>ballast</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>ballast-studies</artifactId>
  <description>Work on scenarios and finished runs: the audit, calibration and the generator.</description>

  <dependencies>
    <dependency>
      <groupId>org.ballast</groupId>
      <artifactId>ballast-feeds</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ballast</groupId>
      <artifactId>ballast-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
  </dependencies>
</project>
