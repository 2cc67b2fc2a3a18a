<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.dusky</groupId>
    <artifactId>dusky-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>dusky-formats</artifactId>
  <description>Reads SAS, SPSS, Stata and Parquet files.</description>

  <dependencies>
    <dependency>
      <groupId>dev.dusky</groupId>
      <artifactId>dusky-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.dusky</groupId>
      <artifactId>dusky-io</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
    </dependency>
    <dependency>
      <groupId>io.airlift</groupId>
      <artifactId>aircompressor</artifactId>
    </dependency>
  </dependencies>
</project>
