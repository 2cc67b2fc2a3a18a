@echo off
rem Runs Dusky. JAVA_HOME chooses the Java, which must be 17 or later, and JAVA_OPTS passes it flags.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseSerialGC -XX:MaxRAMPercentage=75 %JAVA_OPTS% -jar "%~dp0..\lib\dusky.jar" %*
exit /b %ERRORLEVEL%
