namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>
/// A shell script that prints, fails and writes as nanoff 2.5.162 does. The board is the files beside it: deployment and
/// storage are its flash, and chip, flash, crystal and natives say what it is. A file named for a step, such as
/// update.fault, is run in that step's place.
/// </summary>
internal static class StandInNanoff
{
    public const string Script = """
        #!/bin/sh
        cd "$(dirname "$0")"
        has() { case " $words " in *" $1 "*) true ;; *) false ;; esac; }
        fail() { if has minimal; then echo "E$1"; else echo "Error E$1: $2"; fi; exit $(($1 % 256)); }
        step() { echo "$1" >> steps; if [ -f "$1.fault" ]; then . "./$1.fault"; fi; }
        words="$*"
        address=0x1B0000
        while [ $# -gt 0 ]; do
            case $1 in
                --image) image=$2; shift ;;
                --address) address=$2; shift ;;
                --target) target=$2; shift ;;
                --serialport | --platform | --baud | --verbosity | --fwversion) shift ;;
                --update | --deploy | --devicedetails | --nanodevice | --nobackupconfig | --suppressnanoffversioncheck) ;;
                *) echo "Option '${1#--}' is unknown." >&2; exit 40 ;;
            esac
            shift
        done
        printf '.NET nanoFramework Firmware Flasher v2.5.162\nCopyright (C) 2019 .NET Foundation\n\n'

        if has --nanodevice; then
            if has --target || has --platform; then fail 9000 "Invalid or missing arguments."; fi
            if has --deploy; then step deploy; else step compare; fi
            if [ ! -f runtime ] || [ -f console-on-usb ]; then fail 2001 "Error occurred with listing nano devices."; fi
            if has --deploy; then
                cp "$image" deployment
                printf 'Getting details from nano device...OK\nDeploying managed application...OK\nRebooting...OK\n'
                touch booting
            else
                printf '\nHAL build info: nanoCLR running @ ESP32\n  Target:   %s\n  Platform: ESP32\n\n' "$(cat runtime)"
                printf 'Firmware build Info:\n  CLR Version: 1.17.0.42\n\nAssemblies:\n  mscorlib, 1.17.11.0\n\nNative Assemblies:\n'
                cat natives
            fi
            exit 0
        fi

        if has --update; then step update; elif has --deploy; then step blank; else step chip; fi
        if ! has minimal; then
            printf 'Reading details from chip...OK\n\nConnected to:\n%s\nFeatures WiFi, BT, Dual Core, 240MHz\n' "$(cat chip)"
            printf 'Flash size %s  from GIGADEVICE (manufacturer 0xC8 device 0x4016)\nPSRAM: undetermined\n' "$(cat flash)"
            printf 'Crystal %s\nMAC 24:0A:C4:00:00:01\n\n' "$(cat crystal)"
        fi
        if has --update; then
            has minimal || fail 4000 "Error executing ESP32 serial command. (The value must be greater than or equal to zero)"
            has --nobackupconfig || echo rewritten > storage
            echo "$target" > runtime
        elif has --deploy; then
            if [ "$address" = 0x1E0000 ]; then cp "$image" deployment; rm -f console-on-usb; else rm runtime; fi
        fi

        """;
}
