using Mono.Cecil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>What is known of one value on nanoCLR's evaluation stack, where every value carries its own type.</summary>
internal readonly record struct Value
{
    /// <summary>The type that it was declared with, where that is known. It tells what an array or a reference holds.</summary>
    public TypeReference? Type { get; init; }

    /// <summary>The interpreter may hold it as a uint or ulong, whatever C# calls it.</summary>
    public bool IsUnsigned { get; init; }

    /// <summary>It is the same number whether it is read as signed or as unsigned.</summary>
    public bool TopBitClear { get; init; }

    public bool IsReal { get; init; }

    public bool IsBoxedEnum { get; init; }

    public bool IsElementAddress { get; init; }

    /// <summary>It is the address of a signed parameter that was given an unsigned value.</summary>
    public bool HidesUnsigned { get; init; }

    public bool MayBeMisread => IsUnsigned && !TopBitClear;

    /// <summary>What a load from this array or reference gives.</summary>
    public Value Target => Type is TypeSpecification container ? Declared(container.ElementType) : default;

    /// <summary>What a load gives from a local, field or element, all of which keep their declared type.</summary>
    public static Value Declared(TypeReference type)
    {
        while (type is IModifierType modified)
        {
            type = modified.ElementType;
        }

        MetadataType stored = IsEnum(type)
            ? type.Resolve().Fields.First(field => !field.IsStatic).FieldType.MetadataType
            : type.MetadataType;
        return new Value
        {
            Type = type,
            IsUnsigned = stored is MetadataType.UInt32 or MetadataType.UInt64,
            TopBitClear = stored is MetadataType.Boolean or MetadataType.Byte or MetadataType.UInt16 or MetadataType.Char,
            IsReal = stored is MetadataType.Single or MetadataType.Double,
        };
    }

    public static bool IsEnum(TypeReference type) =>
        type is not (TypeSpecification or GenericParameter) && !type.IsPrimitive && type.Resolve() is { IsEnum: true };

    /// <summary>What still holds where two paths meet.</summary>
    public Value Join(Value other) => new()
    {
        Type = Type ?? other.Type,
        IsUnsigned = IsUnsigned || other.IsUnsigned,
        TopBitClear = TopBitClear && other.TopBitClear,
        IsReal = IsReal || other.IsReal,
        IsBoxedEnum = IsBoxedEnum || other.IsBoxedEnum,
        IsElementAddress = IsElementAddress && other.IsElementAddress,
        HidesUnsigned = HidesUnsigned || other.HidesUnsigned,
    };
}
