name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  desktop:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: .ci/run
        env:
          # The runner's own browser. Ubuntu packs chromium only as a snap.
          CHROMIUM: /usr/bin/google-chrome

  images:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet build firmware/image -c Release
      - run: dotnet build firmware/image -c Release -p:I2s=true
      - run: dotnet tool install nanoclr --tool-path "$RUNNER_TEMP/nanoclr" --version "1.*" --allow-roll-forward
      - name: Run the images and the device tests on the real interpreter
        run: NANOCLR="$RUNNER_TEMP/nanoclr/nanoclr" dotnet run --project tools/Toolchain -c Release -- check
      - uses: actions/upload-artifact@v4
        with:
          name: images
          path: firmware/image/bin/Release/*.bin
          if-no-files-found: error

  visual-studio:
    # nanobuild installs the project system into Visual Studio 2019 or 2022 only.
    runs-on: windows-2022
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # v1.18 takes its own default for a request to install the preview tools, which are for nanoFramework 2.
      - uses: nanoframework/nanobuild@v1.17
        with:
          gitHubAuth: ${{ secrets.GITHUB_TOKEN }}
      - uses: microsoft/setup-msbuild@v2
        with:
          msbuild-architecture: x64
      - uses: nuget/setup-nuget@v2

      # Project by project, so that this job does not depend on Visual Studio's support for the desktop's SDK.
      - name: Restore and build every .nfproj
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          foreach ($project in Get-ChildItem -Recurse -Filter *.nfproj) {
            nuget restore (Join-Path $project.DirectoryName packages.config) -PackagesDirectory packages
            msbuild $project.FullName -nologo -verbosity:minimal -p:Configuration=Release
          }

      - name: Pack the library
        run: nuget pack library/NanoUpsampler.nuspec -OutputDirectory artifacts

      - uses: actions/upload-artifact@v4
        with:
          name: firmware-dac
          path: firmware/bin/Release/*.bin
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: firmware-i2s
          path: firmware/i2s/bin/Release/*.bin
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: library
          path: artifacts/*.nupkg
          if-no-files-found: error
