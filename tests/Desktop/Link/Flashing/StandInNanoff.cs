namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>
/// A shell script that prints, fails and writes as nanoff 2.5.162 does through the chip's loader, and has no debugger. The
/// board is the files beside it: flash.bin is its flash, and chip, cores, flash and crystal say what it is. A file named for
/// a step, such as update.fault, is run as that step starts.
/// </summary>
internal static class StandInNanoff
{
    public const string Script = """
        #!/bin/sh
        cd "$(dirname "$0")"
        has() { case " $words " in *" $1 "*) true ;; *) false ;; esac; }
        fail() { echo "Error E$1: $2"; exit $(($1 % 256)); }
        step() { echo "$1" >> steps; if [ -f "$1.fault" ]; then . "./$1.fault"; fi; }
        put() { dd of=flash.bin bs=4096 seek=$(($1 / 4096)) conv=notrunc status=none; }
        write() {
            size=$(wc -c < "$2")
            head -c $(((size + 4095) / 4096 * 4096)) /dev/zero | tr '\0' '\377' | put "$1"
            put "$1" < "$2"
        }
        words="$*"
        address=0x1B0000
        while [ $# -gt 0 ]; do
            case $1 in
                --image) image=$2; shift ;;
                --address) address=$2; shift ;;
                --target) target=$2; shift ;;
                --fwversion) version=$2; shift ;;
                --archivepath) archive=$2; shift ;;
                --serialport) port=$2; shift ;;
                --baud) baud=$2; shift ;;
                --platform) shift ;;
                --update | --deploy | --devicedetails | --fromarchive | --nobackupconfig | --suppressnanoffversioncheck) ;;
                *) echo "Option '${1#--}' is unknown." >&2; exit 40 ;;
            esac
            shift
        done
        printf '.NET nanoFramework Firmware Flasher v2.5.162\nCopyright (C) 2019 .NET Foundation\n\n'
        stty -F "$port" "$baud" || fail 4005 "Can't open the serial port."

        if has --update; then step update
        elif ! has --deploy; then step chip
        elif [ "$(head -c 5 "$image")" = NFMRK ]; then step deploy; touch booting
        else step blank; fi
        printf 'Reading details from chip...OK\n\nConnected to:\n%s\n' "$(cat chip)"
        printf 'Features Wi-Fi, BT, %s Core + LP Core, 240MHz\n' "$(cat cores)"
        printf 'Flash size %s  from GIGADEVICE (manufacturer 0xC8 device 0x4016)\nPSRAM: undetermined\n' "$(cat flash)"
        printf 'Crystal %s\nMAC 24:0A:C4:00:00:01\n\n' "$(cat crystal)"
        if has --update; then
            package="$archive/$target-$version"
            has --fromarchive && [ -f "$package.zip" ] || fail 9015 "Can't find the target in the firmware archive."
            has --nobackupconfig || echo rewritten | put 0x3C0000
            write 0x1000 "$package/bootloader.bin"
            printf 'head' | put 0x1000
            write 0x10000 "$package/nanoCLR.bin"
            write 0x8000 "$package/partitions_4mb.bin"
            echo "$target-$version" > runtime
            printf '\r    \rFlash write complete.\n'
            fail 4000 "Error executing ESP32 serial command. (The value must be greater than or equal to zero)"
        elif has --deploy; then
            # Blank flash packs into one block, which the chip takes longer to write than nanoff waits.
            [ "$(wc -c < "$image")" -le 300000 ] || fail 4000 "No response for command FlashDeflEnd within 3000ms."
            write "$address" "$image"
            printf '\r    \rFlash write complete.\n'
        fi

        """;
}
