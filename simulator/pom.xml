<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.whittle</groupId>
    <artifactId>whittle</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>whittle-simulator</artifactId>

  <dependencies>
    <dependency>
      <groupId>io.whittle</groupId>
      <artifactId>whittle-config</artifactId>
    </dependency>
    <dependency>
      <groupId>io.whittle</groupId>
      <artifactId>whittle-cache</artifactId>
    </dependency>
    <dependency>
      <groupId>io.whittle</groupId>
      <artifactId>whittle-placement-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-common</artifactId>
    </dependency>
    <!-- Compressed traces: gzip, bzip2 and zip; xz; Zstandard. -->
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
      <version>1.12</version>
    </dependency>
    <dependency>
      <groupId>io.airlift</groupId>
      <artifactId>aircompressor</artifactId>
      <version>2.0.3</version>
    </dependency>
  </dependencies>
</project>
