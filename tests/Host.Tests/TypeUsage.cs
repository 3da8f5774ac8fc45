using System.Reflection;
using System.Reflection.Emit;

namespace RegimeMonitor.Host.Tests;

/// <summary>
/// Finds the types that a type's compiled code uses. Assembly references cannot tell that of one part of an assembly.
/// </summary>
internal static class TypeUsage
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    /// <summary>The first byte of every instruction whose code has two.</summary>
    private const byte LongCodePrefix = 0xFE;

    private static readonly Dictionary<short, OpCode> OpCodesByValue = typeof(OpCodes)
        .GetFields()
        .Select(field => field.GetValue(obj: null))
        .OfType<OpCode>()
        .ToDictionary(code => code.Value);

    /// <summary>What the type uses, and in turn what those of them use that are in its own assembly.</summary>
    public static HashSet<Type> ThroughOwnAssembly(Type start)
    {
        HashSet<Type> reached = [start];
        var unread = new Stack<Type>(reached);
        while (unread.TryPop(out var type))
        {
            foreach (var used in Direct(type))
            {
                if (reached.Add(used) && used.Assembly == start.Assembly)
                {
                    unread.Push(used);
                }
            }
        }

        return reached;
    }

    /// <summary>The types in its members and its code. Its nested types, which hold its lambdas, count too.</summary>
    public static IEnumerable<Type> Direct(Type type)
    {
        MethodBase[] methods = [.. type.GetMethods(Declared), .. type.GetConstructors(Declared)];
        MemberInfo[] members = [.. type.GetMembers(Declared), .. methods.SelectMany(MembersNamedInBody)];
        Type?[] used = [type.BaseType, .. type.GetInterfaces(), .. members.SelectMany(TypesInSignature)];
        return used.OfType<Type>().SelectMany(Constituents);
    }

    private static IEnumerable<Type?> TypesInSignature(MemberInfo member) =>
        member switch
        {
            Type type => [type],
            FieldInfo field => [field.DeclaringType, field.FieldType],
            ConstructorInfo constructor => [constructor.DeclaringType, .. ParameterTypes(constructor)],
            MethodInfo method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. ParameterTypes(method),
                .. method.GetGenericArguments(),
            ],
            _ => [],
        };

    private static IEnumerable<Type> ParameterTypes(MethodBase method) =>
        method.GetParameters().Select(parameter => parameter.ParameterType);

    /// <summary>The constituents of <c>List&lt;Tick[]&gt;</c> are <c>List&lt;&gt;</c> and <c>Tick</c>.</summary>
    private static IEnumerable<Type> Constituents(Type type)
    {
        if (type.GetElementType() is { } element)
        {
            return Constituents(element);
        }

        if (type.IsConstructedGenericType)
        {
            return [type.GetGenericTypeDefinition(), .. type.GenericTypeArguments.SelectMany(Constituents)];
        }

        return type.IsGenericParameter ? [] : [type];
    }

    /// <summary>The types, methods and fields that are operands of the method's instructions.</summary>
    private static IEnumerable<MemberInfo> MembersNamedInBody(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        var typeArguments = method.DeclaringType?.GetGenericArguments();
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;

        var position = 0;
        while (position < body.Length)
        {
            var code = OpCodeAt(body, position);
            var operand = position + code.Size;
            if (NamesAMember(code))
            {
                var token = BitConverter.ToInt32(body, operand);
                yield return method.Module.ResolveMember(token, typeArguments, methodArguments)!;
            }

            position = operand + OperandSize(code, body, operand);
        }
    }

    private static OpCode OpCodeAt(byte[] body, int position)
    {
        var first = body[position];
        var value = first == LongCodePrefix ? (first << 8) | body[position + 1] : first;
        return OpCodesByValue[(short)value];
    }

    private static bool NamesAMember(OpCode code) =>
        code.OperandType
            is OperandType.InlineType
                or OperandType.InlineMethod
                or OperandType.InlineField
                or OperandType.InlineTok;

    private static int OperandSize(OpCode code, byte[] body, int operand) =>
        code.OperandType switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,

            // A switch has the number of its targets, and then the targets.
            OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(body, operand),
            _ => 4,
        };
}
