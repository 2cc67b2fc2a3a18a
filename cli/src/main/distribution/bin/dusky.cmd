@echo off
rem Runs Dusky. JAVA_HOME chooses the Java, which must be 17 or later, and JAVA_OPTS passes it flags.
setlocal EnableExtensions DisableDelayedExpansion
set "ERRORLEVEL="
for %%F in ("%~dp0..\lib") do set "LIBRARY=%%~fF"
set "JAR=%LIBRARY%\dusky.jar"
set "ARCHIVE=%LIBRARY%\dusky.jsa"

set "JAVA="
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%"
if defined JAVA set "JAVA=%JAVA%\bin\java.exe"
if not defined JAVA for %%F in (java.exe) do set "JAVA=%%~$PATH:F"
if not defined JAVA goto noJava
if not exist "%JAVA%" goto noJava

rem Java's own log would go to standard output, as when the archive is another Java's.
set "QUIET=-XX:-UsePerfData -Xlog:disable"

rem A default gives way to the user's own choice: Java refuses two collectors, and lets the command line override the
rem environment. A file of flags may choose anything. -Xmx wins over a percentage wherever it stands.
set "COLLECTOR=-XX:+UseSerialGC"
set "HEAP=-XX:MaxRAMPercentage=75"
set "SHARE=yes"
set OPTIONS=.
if defined JAVA_TOOL_OPTIONS set "OPTIONS=%OPTIONS% %JAVA_TOOL_OPTIONS:"=%"
if defined JDK_JAVA_OPTIONS set "OPTIONS=%OPTIONS% %JDK_JAVA_OPTIONS:"=%"
if defined JAVA_OPTS set "OPTIONS=%OPTIONS% %JAVA_OPTS:"=%"
if defined _JAVA_OPTIONS set "OPTIONS=%OPTIONS% %_JAVA_OPTIONS:"=%"
:nextOption
set "REST=%OPTIONS%"
set "OPTIONS="
for /f "tokens=1,* delims== " %%O in ("%REST%") do (
  set "OPTION=%%O"
  set "OPTIONS=%%P"
)
call :giveWay
if defined OPTIONS goto nextOption

rem Java reads a semicolon as standing between two archives.
if not "%ARCHIVE:;=%"=="%ARCHIVE%" set "SHARE="
set "SHARED="
if defined SHARE call :makeArchive >nul 2>&1 <nul
rem Java crashes on an archive that is cut short, as by a copy that failed. Other damage it can be told to look for.
call :checkStamp
if defined SHARE if "%TRIED%"=="%STAMP%" if exist "%ARCHIVE%" set SHARED=-XX:+VerifySharedSpaces "-XX:SharedArchiveFile=%ARCHIVE%"

rem Dusky writes UTF-8, so the console shows that while it runs. chcp would swallow the data on standard input.
set "PAGE="
for /f "tokens=2 delims=:." %%P in ('chcp 2^>nul ^<nul') do set "PAGE=%%P"
if defined PAGE chcp 65001 >nul 2>&1 <nul
"%JAVA%" %QUIET% %COLLECTOR% %HEAP% %SHARED% %JAVA_OPTS% -jar "%JAR%" %*
set "STATUS=%ERRORLEVEL%"
if defined PAGE chcp %PAGE% >nul 2>&1 <nul
exit /b %STATUS%

:giveWay
for %%C in (+UseSerialGC -UseSerialGC +UseParallelGC +UseG1GC +UseZGC +UseShenandoahGC +UseEpsilonGC +AggressiveHeap) do (
  if "%OPTION%"=="-XX:%%C" set "COLLECTOR="
)
if "%OPTION:~0,11%"=="-XX:MaxRAMP" set "HEAP="
if "%OPTION:~0,11%"=="-XX:MaxRAMF" set "HEAP="
if "%OPTION:~0,7%"=="-Xshare" set "SHARE="
if "%OPTION:~0,7%"=="-XX:AOT" set "SHARE="
for %%C in (SharedArchiveFile ArchiveClassesAtExit +RecordDynamicDumpInfo +AutoCreateSharedArchive +RequireSharedSpaces) do (
  if "%OPTION%"=="-XX:%%C" set "SHARE="
)
if not "%OPTION:~0,1%"=="@" if not "%OPTION:~0,9%"=="-XX:Flags" if not "%OPTION:~0,13%"=="-XX:VMOptions" exit /b 0
set "COLLECTOR="
set "HEAP="
set "SHARE="
exit /b 0

:checkStamp
for %%F in ("%JAR%") do set "STAMP=%%~zF %%~tF size"
if exist "%ARCHIVE%" for %%F in ("%ARCHIVE%") do set "STAMP=%STAMP%-%%~zF"
set "TRIED="
if exist "%ARCHIVE%.stamp" set /p TRIED=<"%ARCHIVE%.stamp"
exit /b 0

:noJava
echo dusky: Running needs Java 17 or later.>&2
exit /b 1

rem An archive of the classes that the usual commands load shortens the start of every later run. It is made without the
rem user's flags, so that it suits most runs and starts no agent. A stamp records its size, and the jar it was made for.
:makeArchive
setlocal
call :checkStamp
if "%TRIED%"=="%STAMP%" exit /b 0
rem Only one of several runs can make the folder, and none can where the library may not be written.
set "WORK=%ARCHIVE%.%RANDOM%"
mkdir "%WORK%"
if errorlevel 1 exit /b 0
set "JAVA_TOOL_OPTIONS="
set "JDK_JAVA_OPTIONS="
set "_JAVA_OPTIONS="
if exist "%ARCHIVE%" del /f /q "%ARCHIVE%"
"%JAVA%" %QUIET% -XX:+UseSerialGC -XX:MaxRAMPercentage=75 "-XX:ArchiveClassesAtExit=%WORK%\dusky.jsa" -cp "%JAR%" dev.dusky.cli.Training
if "%ERRORLEVEL%"=="0" move /y "%WORK%\dusky.jsa" "%ARCHIVE%"
call :checkStamp
>"%ARCHIVE%.stamp" echo %STAMP%
rmdir /s /q "%WORK%"
exit /b 0
